function described = params(paramAt)
%PARAMS A structure array that describes each bioamp_param of a list.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    types = {'text', 'integer', 'number', 'choice', 'hex'};
    flags = {'readOnly', 'whileStopped', 'whileStarted', 'confirm', 'required'};
    described = struct('key', {}, 'type', {}, 'flags', {}, 'choices', {}, 'minimum', {}, ...
                       'maximum', {}, 'default', {}, 'unit', {}, 'remark', {}, 'args', {});
    handles = bioamp.internal.list(paramAt);
    for k = 1:numel(handles)
        param = handles{k};
        one.key = call('bioamp_param_key', param);
        one.type = types{call('bioamp_param_type', param) + 1};
        one.flags = flags(bitget(call('bioamp_param_flags', param), 1:numel(flags)) == 1);
        one.choices = bioamp.internal.list(@(n) call('bioamp_param_choice', param, n));
        one.minimum = call('bioamp_param_minimum', param);
        one.maximum = call('bioamp_param_maximum', param);
        one.default = char(call('bioamp_param_default', param));
        one.unit = char(call('bioamp_param_unit', param));
        one.remark = char(call('bioamp_param_remark', param));
        one.args = bioamp.internal.params(@(n) call('bioamp_param_argument', param, n));
        described(k) = one;
    end
end
