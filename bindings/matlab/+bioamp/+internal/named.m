function values = named(pairs, values)
%NAMED Replaces the defaults in the structure VALUES from a cell of names, in any case, and values.

% SPDX-License-Identifier: MIT

    names = fieldnames(values);
    for k = 1:2:numel(pairs)
        known = strcmpi(bioamp.internal.text(pairs{k}), names);
        if ~any(known) || k == numel(pairs)
            error('bioamp:argument', 'Expected pairs of a name and a value. The names are: %s.', ...
                  strjoin(names.', ', '));
        end
        values.(names{known}) = pairs{k + 1};
    end
end
