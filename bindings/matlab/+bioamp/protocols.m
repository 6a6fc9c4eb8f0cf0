function [found, common] = protocols()
%PROTOCOLS The known wire formats, as a structure array of name, title and options.
%   COMMON describes the options that every source takes.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    found = struct('name', {}, 'title', {}, 'options', {});
    for k = 1:call('bioamp_protocol_count')
        found(k).name = call('bioamp_protocol_name', k - 1);
        found(k).title = call('bioamp_protocol_title', k - 1);
        found(k).options = bioamp.internal.params(@(n) call('bioamp_protocol_option', k - 1, n));
    end
    common = bioamp.internal.params(@(n) call('bioamp_source_option', n));
end
