function [handle, owner] = options(pairs)
%OPTIONS A bioamp_options from a cell of names and values, which lives as long as OWNER.

% SPDX-License-Identifier: MIT

    if mod(numel(pairs), 2) ~= 0
        error('bioamp:argument', 'Options come in pairs of a name and a value.');
    end
    handle = bioamp.internal.call('bioamp_options_new');
    owner = onCleanup(@() bioamp.internal.call('bioamp_options_free', handle));
    for k = 1:2:numel(pairs)
        key = bioamp.internal.text(pairs{k});
        value = bioamp.internal.text(pairs{k + 1});
        if strcmp(key, 'confirm') && islogical(pairs{k + 1}) && strcmp(value, 'on')
            value = 'yes';
        elseif strcmp(key, 'power') && isnumeric(pairs{k + 1})
            value = strrep(value, ',', '-');
        end
        if ~isempty(bioamp.internal.call('bioamp_options_get', handle, key))
            error('bioamp:argument', 'The option ''%s'' is given twice.', key);
        end
        bioamp.internal.checked('bioamp_options_set', handle, key, value);
    end
end
