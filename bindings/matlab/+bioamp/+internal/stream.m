function described = stream(device, number)
%STREAM A structure that describes a stream, which is numbered as in C.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    described.name = call('bioamp_stream_name', device, number);
    described.rate = call('bioamp_stream_rate', device, number);
    described.filters = char(call('bioamp_stream_filters', device, number));
    for k = 1:call('bioamp_channel_count', device, number)
        one.label = char(call('bioamp_channel_label', device, number, k - 1));
        one.kind = call('bioamp_kind_name', call('bioamp_channel_kind', device, number, k - 1));
        one.unit = char(call('bioamp_channel_unit', device, number, k - 1));
        one.scale = call('bioamp_channel_scale', device, number, k - 1);
        one.offset = call('bioamp_channel_offset', device, number, k - 1);
        one.bits = call('bioamp_channel_bits', device, number, k - 1);
        one.signed = call('bioamp_channel_is_signed', device, number, k - 1) == 1;
        described.channels(k) = one;
    end
end
