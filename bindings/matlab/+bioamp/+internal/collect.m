function loaded = collect(amp, device, count, canWait)
%COLLECT Reads the streams in turn, since a file overruns one that is left unread.

% SPDX-License-Identifier: MIT

    pieces = cell(0, 4);
    found = bioamp.internal.takeEvents(device);
    problem = [];
    ended = false;
    while count > 0 && ~all(ended)
        taken = 0;
        ended(end + 1:amp.streamCount()) = false;
        for k = 1:amp.streamCount()
            limits = [count, Inf];
            try
                [data, times, indices, ended(k)] = amp.read(limits(min(k, 2)), 'Stream', k, ...
                                                            'Timeout', 0);
            catch failure
                [problem, ended(k)] = deal(failure, true);
                continue
            end
            if ~isempty(times)
                pieces(end + 1, :) = {k, data, times, indices}; %#ok<AGROW>
                count = count - (k == 1) * numel(times);
                taken = taken + numel(times);
            end
        end
        more = bioamp.internal.takeEvents(device);
        found(end + 1:end + numel(more)) = more;
        if taken == 0 && ~canWait
            break
        elseif taken == 0
            pause(0.01);
        end
    end

    if ~isempty(problem) && isempty(pieces)
        rethrow(problem);
    elseif ~isempty(problem)
        warning(problem.identifier, 'The source ended early: %s', problem.message);
    end
    loaded.protocol = amp.Protocol;
    loaded.streams = joined(device, amp.Streams, pieces);
    loaded.events = found;
end

function streams = joined(device, streams, pieces)
    for k = 1:numel(streams)
        own = pieces([pieces{:, 1}] == k, :);
        streams(k).data = vertcat(zeros(0, numel(streams(k).channels)), own{:, 2});
        streams(k).times = vertcat(zeros(0, 1), own{:, 3});
        streams(k).indices = vertcat(zeros(0, 1), own{:, 4});
        streams(k).rateChanges = zeros(0, 2);
        if ~isempty(own)
            rates = ratesBetween(device, k - 1, streams(k).indices(1), streams(k).indices(end));
            [streams(k).rate, streams(k).rateChanges] = deal(rates(1, 2), rates(2:end, :));
        end
    end
end

function rates = ratesBetween(device, stream, index, last)
    % A row of [index, rate] for the first sample, and for each at which another rate begins.
    call = @bioamp.internal.call;
    rates = zeros(0, 2);
    while index >= 0 && index <= last
        rates(end + 1, :) = [index, call('bioamp_stream_rate_at', device, stream, index)]; %#ok<AGROW>
        index = double(call('bioamp_stream_rate_end', device, stream, index));
    end
end
