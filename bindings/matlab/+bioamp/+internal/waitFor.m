function ended = waitFor(slice, timeout)
%WAITFOR Calls SLICE(MILLISECONDS) until it gives BIOAMP_END, or TIMEOUT seconds have passed.
%   Ctrl-C cannot interrupt the library, so no slice is longer than 50 ms.

% SPDX-License-Identifier: MIT

    deadline = bioamp.now() + bioamp.internal.number(timeout, 'time-out', 0, Inf);
    while true
        ended = slice(ceil(1000 * min(max(deadline - bioamp.now(), 0), 0.05))) < 0;
        if ended || bioamp.now() >= deadline
            return
        end
    end
end
