function value = settingValue(device, key, text)
%SETTINGVALUE A setting's text, as a number if the setting is numeric.

% SPDX-License-Identifier: MIT

    value = text;
    if isNumeric(device, key)
        if strncmpi(text, '0x', 2)
            value = hex2dec(text(3:end));
        elseif isempty(text)
            value = [];
        elseif areNumbers({text})
            value = str2double(text);
        end
    end
end

function result = isNumeric(device, key)
    call = @bioamp.internal.call;
    result = false;
    for handle = bioamp.internal.list(@(n) call('bioamp_device_setting', device, n))
        param = handle{1};
        if strcmp(call('bioamp_param_key', param), key)
            integerOrNumber = any(call('bioamp_param_type', param) == [1 2]);
            choices = bioamp.internal.list(@(n) call('bioamp_param_choice', param, n));
            result = integerOrNumber || areNumbers(choices);
            return
        end
    end
end

function result = areNumbers(texts)
    result = ~isempty(texts) && ...
             ~any(cellfun(@isempty, regexp(texts, '^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$')));
end
