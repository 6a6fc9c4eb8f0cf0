function [columns, status] = takeSamples(device, stream, limit, asCounts)
%TAKESAMPLES Up to LIMIT samples that are there, without waiting.
%   COLUMNS is {values, times, indices} or {counts, times, indices, scales, offsets}, each with
%   a row for a sample. STATUS is the number of samples, or why there will be no more.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    width = call('bioamp_channel_count', device, stream);
    % Even with nothing there, asking tells of the end and keeps a file running.
    room = max(1, min(limit, call('bioamp_available', device, stream)));
    count = min(limit, room);
    times = zeros(room, 1);
    indices = zeros(room, 1, 'int64');
    if asCounts
        [status, ~, data, times, indices, scales, offsets] = call('bioamp_read_counts', ...
            device, stream, zeros(width, room, 'int64'), times, indices, ...
            zeros(1, width), zeros(1, width), count, 0);
    else
        [status, ~, data, times, indices] = call('bioamp_read', ...
            device, stream, zeros(width, room), times, indices, count, 0);
    end

    rows = (1:status).';
    data = reshape(data, width, room);
    columns = {data(:, rows).', times(rows), double(indices(rows))};
    if asCounts
        columns(4:5) = {repmat(scales(:).', numel(rows), 1), repmat(offsets(:).', numel(rows), 1)};
    end
end
