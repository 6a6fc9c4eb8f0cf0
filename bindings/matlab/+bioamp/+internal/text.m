function result = text(value)
%TEXT A value as the library takes it: true is 'on', and a list has commas between.

% SPDX-License-Identifier: MIT

    if isstring(value)
        value = cellstr(value);
    end
    if ischar(value) && (isrow(value) || isempty(value)) && all(value ~= 0)
        result = value;
    elseif iscell(value)
        result = strjoin(cellfun(@bioamp.internal.text, value(:).', 'UniformOutput', false), ',');
    elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ~isvector(value)
        error('bioamp:argument', ...
              'A value must be a row of text without NUL, a real number, a logical or a list.');
    elseif ~isscalar(value)
        result = bioamp.internal.text(num2cell(value));
    elseif islogical(value)
        words = {'off', 'on'};
        result = words{value + 1};
    elseif isinteger(value)
        result = sprintf('%d', value);
    else
        result = shortest(value);
    end
end

function result = shortest(number)
    % A choice such as 0.1 must not become 0.10000000000000001.
    for digits = 15:17
        result = sprintf('%.*g', digits, number);
        if str2double(result) == number
            return
        end
    end
end
