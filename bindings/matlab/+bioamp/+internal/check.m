function check(status)
%CHECK Raises the library's latest failure if STATUS is one. BIOAMP_END, which is -1, is none.

% SPDX-License-Identifier: MIT

    if status >= -1
        return
    end
    names = {'argument', 'state', 'source', 'protocol', 'timeout', 'refused', 'disconnected', ...
             'output', 'resource', 'unknown'};
    error(['bioamp:' names{min(-status - 1, numel(names))}], '%s', ...
          bioamp.internal.call('bioamp_last_error'));
end
