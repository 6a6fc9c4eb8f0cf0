function [found, status] = takeEvents(device)
%TAKEEVENTS The events that are there, without waiting, and the status that ended them.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    event = call('bioamp_event_new');
    owner = onCleanup(@() bioamp.internal.call('bioamp_event_free', event));
    found = struct('kind', {}, 'stream', {}, 'channel', {}, 'index', {}, 'time', {}, ...
                   'value', {}, 'cause', {}, 'estimated', {}, 'text', {});
    % A source that runs as fast as it is read might never run out.
    for k = 1:8192
        status = call('bioamp_read_event', device, event, 0);
        if status <= 0
            return
        end
        one.kind = call('bioamp_event_kind_name', call('bioamp_event_kind', event));
        one.stream = call('bioamp_event_stream', event) + 1;
        one.channel = call('bioamp_event_channel', event) + 1;
        one.index = double(call('bioamp_event_index', event));
        one.time = call('bioamp_event_time', event);
        one.value = double(call('bioamp_event_value', event));
        one.cause = char(call('bioamp_cause_name', call('bioamp_event_cause', event)));
        one.estimated = call('bioamp_event_is_estimated', event) == 1;
        one.text = char(call('bioamp_event_text', event));
        found(k) = one;
    end
end
