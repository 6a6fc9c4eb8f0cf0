function time = now()
%NOW Seconds on the clock of a live device's samples and events.

% SPDX-License-Identifier: MIT

    time = bioamp.internal.call('bioamp_now');
end
