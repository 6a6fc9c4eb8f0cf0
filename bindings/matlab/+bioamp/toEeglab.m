function EEG = toEeglab(loaded, varargin)
%TOEEGLAB An EEGLAB dataset from what bioamp.loadFile or COLLECT gave.
%   Missing samples keep their place, as NaN under an event of the type 'gap'. Marks, edges and
%   changes of settings have their text as type, and a restart is a 'boundary'.
%
%   Options: 'Stream' (a name or number; 1) and 'Fill' (the value of missing samples; NaN).

% SPDX-License-Identifier: MIT

    given = bioamp.internal.named(varargin, struct('Stream', 1, 'Fill', NaN));
    number = streamNumber(loaded.streams, given.Stream);
    stream = loaded.streams(number);
    if isempty(stream.indices)
        error('bioamp:argument', 'The stream ''%s'' has no samples.', stream.name);
    elseif ~isempty(stream.rateChanges)
        error('bioamp:argument', ['The stream ''%s'' goes from %g Hz to %g Hz at the index %d, ' ...
              'and EEGLAB takes one rate: collect it in parts, or derive a stream with a rate.'], ...
              stream.name, stream.rate, stream.rateChanges(1, 2), stream.rateChanges(1, 1));
    end
    points = stream.indices - stream.indices(1) + 1;

    EEG = emptyDataset();
    EEG.setname = [loaded.protocol ' ' stream.name];
    EEG.nbchan = numel(stream.channels);
    EEG.trials = 1;
    EEG.pnts = points(end);
    EEG.srate = stream.rate;
    EEG.xmin = 0;
    EEG.xmax = (EEG.pnts - 1) / EEG.srate;
    EEG.times = (0:EEG.pnts - 1) * 1000 / EEG.srate;
    EEG.data = repmat(double(given.Fill), EEG.nbchan, EEG.pnts);
    EEG.data(:, points) = stream.data.';
    EEG.chanlocs = struct('labels', {stream.channels.label}, 'type', upper({stream.channels.kind}));
    EEG.etc.units = {stream.channels.unit};

    found = [gaps(points); happenings(loaded.events, number, stream, points)];
    [~, order] = sort([found{:, 2}]);
    EEG.urevent = cell2struct(found(order, :), {'type', 'latency', 'duration', 'value'}, 2).';
    EEG.event = EEG.urevent;
    for k = 1:numel(EEG.event)
        EEG.event(k).urevent = k;
    end
end

function number = streamNumber(streams, which)
    if isnumeric(which)
        number = bioamp.internal.number(which, 'stream', 1, numel(streams), true);
        return
    end
    number = find(strcmp(which, {streams.name}), 1);
    if isempty(number)
        error('bioamp:argument', 'The streams are: %s.', strjoin({streams.name}, ', '));
    end
end

function rows = gaps(points)
    % From the indices, since the events of gaps may overlap or have been read before.
    before = find(diff(points) > 1);
    rows = cell(numel(before), 4);
    for k = 1:numel(before)
        first = points(before(k)) + 1;
        rows(k, :) = {'gap', first, points(before(k) + 1) - first, 0};
    end
end

function rows = happenings(found, number, stream, points)
    rows = cell(0, 4);
    for k = find(~strcmp({found.kind}, 'gap'))
        event = found(k);
        if event.stream == number
            latency = event.index - stream.indices(1) + 1;
        else
            [~, near] = min(abs(stream.times - event.time));
            latency = points(near) + round((event.time - stream.times(near)) * stream.rate);
        end
        if ~(latency >= 1 && latency <= points(end))
            continue
        elseif any(strcmp(event.kind, {'mark', 'edge', 'setting'}))
            rows(end + 1, :) = {event.text, latency, 0, event.value}; %#ok<AGROW>
        elseif strcmp(event.kind, 'restart')
            rows(end + 1, :) = {'boundary', latency - 0.5, NaN, 0}; %#ok<AGROW>
        end
    end
end

function EEG = emptyDataset()
    % EEGLAB's functions expect every field, and EEGLAB need not be installed to make them.
    for name = {'setname', 'filename', 'filepath', 'subject', 'group', 'condition', 'comments', ...
                'history', 'splinefile', 'icasplinefile'}
        EEG.(name{1}) = '';
    end
    for name = {'session', 'icaact', 'icawinv', 'icasphere', 'icaweights', 'icachansind', ...
                'urchanlocs', 'chaninfo', 'epoch', 'reject', 'stats', 'specdata', 'specicaact', ...
                'dipfit'}
        EEG.(name{1}) = [];
    end
    EEG.eventdescription = {};
    EEG.epochdescription = {};
    EEG.ref = 'common';
    EEG.saved = 'no';
end
