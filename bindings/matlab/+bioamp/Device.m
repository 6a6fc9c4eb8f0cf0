classdef Device < handle
%DEVICE An amplifier, an emulated one or a file.
%   AMP = bioamp.Device(SOURCE, NAME, VALUE, ...) opens a port, 'emu:PROTOCOL' or a file, with
%   options and settings. The device is closed when AMP is cleared or deleted.
%
%   COPY = bioamp.Device(AMP) is another handle on it, which reads at its own pace.
%
%   Streams and channels count from 1, and a stream can also be named. Samples' indices count
%   from 0, as in the files. Times and time-outs are in seconds.
%
%       amp = bioamp.Device('emu:amber', 'gain/3', 12);
%       [data, times] = amp.read(250);
%       plot(times, data(:, 3))
%
%   See also bioamp.ports, bioamp.loadFile, bioamp.Decoder, bioamp.toEeglab.

% SPDX-License-Identifier: MIT

    properties (Dependent, SetAccess = private)
        Protocol    % The name of the wire format.
        Streams     % A structure array: name, rate, filters and channels.
        Rate        % Of the first stream, in Hz.
        Labels      % Of the first stream's channels.
        IsStarted
    end

    properties (Access = protected)
        Handle = []
        Readers = {}
        Shared      % By the handles on a device, so that none restarts what another stopped.
        CanWait = true
    end

    methods
        function obj = Device(source, varargin)
            if nargin == 0
                error('bioamp:argument', 'Name a source: a port, ''emu:PROTOCOL'' or a file.');
            end
            obj.Shared = containers.Map({'begun'}, {false});
            obj.Handle = obj.connect(source, varargin);
        end

        function close(obj)
            %CLOSE Stops, and finishes the recordings. Unlike DELETE, it raises their failures.
            handle = obj.Handle;
            obj.Handle = [];
            if ~isempty(handle)
                bioamp.internal.checked('bioamp_close', handle);
            end
        end

        function delete(obj)
            try
                obj.close();
            catch failure
                warning(failure.identifier, '%s', failure.message);
            end
        end

        function start(obj)
            %START Starts measuring. The first READ does so if nothing else has.
            bioamp.internal.checked('bioamp_start', obj.device());
            obj.setBegun();
        end

        function stop(obj)
            %STOP Stops measuring. What has arrived can still be read.
            obj.setBegun();
            bioamp.internal.checked('bioamp_stop', obj.device());
        end

        function shutdown(obj)
            %SHUTDOWN Releases the port and finishes the recordings. What has arrived can be read.
            obj.setBegun();
            bioamp.internal.checked('bioamp_shutdown', obj.device());
        end

        function ended = wait(obj, timeout)
            %WAIT Lets the recordings run until the source ends (true), or for TIMEOUT (false).
            if nargin < 2
                timeout = Inf;
            end
            obj.begin();
            device = obj.device();
            ended = bioamp.internal.waitFor( ...
                @(ms) bioamp.internal.checked('bioamp_wait', device, ms), timeout);
        end

        function [data, times, indices, ended] = read(obj, varargin)
            %READ Reads physical values, with a row for a sample and a column for a channel.
            %   [DATA, TIMES, INDICES, ENDED] = READ(AMP, COUNT) waits for COUNT samples, and gives
            %   fewer only at the end. Without COUNT it gives what is there. A jump in INDICES is a
            %   gap. ENDED is true if it met the end. Options: 'Stream' and 'Timeout'.
            [columns, ended] = obj.readColumns(varargin, false);
            [data, times, indices] = columns{:};
        end

        function [counts, times, indices, scales, offsets, ended] = readCounts(obj, varargin)
            %READCOUNTS Like READ, but gives the integers on the wire, as int64.
            %   The values are double(COUNTS) .* SCALES + OFFSETS, also across a change of gain.
            [columns, ended] = obj.readColumns(varargin, true);
            [counts, times, indices, scales, offsets] = columns{:};
        end

        function count = available(obj, varargin)
            %AVAILABLE The number of samples of a stream that can be read without waiting.
            stream = obj.stream(varargin{:});
            reader = obj.reader(stream);
            count = reader.Held + bioamp.internal.checked('bioamp_available', obj.device(), stream);
        end

        function found = readEvents(obj, varargin)
            %READEVENTS The new events, as a structure array. 'Timeout' waits for the first.
            given = bioamp.internal.named(varargin, struct('Timeout', 0));
            deadline = bioamp.now() + bioamp.internal.number(given.Timeout, 'time-out', 0, Inf);
            [found, status] = bioamp.internal.takeEvents(obj.device());
            while isempty(found) && status == 0 && bioamp.now() < deadline
                pause(0.005);
                [found, status] = bioamp.internal.takeEvents(obj.device());
            end
            if isempty(found)
                bioamp.internal.check(status);
            end
        end

        function loaded = collect(obj, count)
            %COLLECT Reads every stream and the events, for COUNT samples of the first stream.
            %   Without COUNT it reads to the end. The result is that of bioamp.loadFile.
            if nargin < 2
                count = Inf;
            end
            count = bioamp.internal.number(count, 'count', 1, Inf, true);
            obj.begin();
            loaded = bioamp.internal.collect(obj, obj.device(), count, obj.CanWait);
        end

        function mark(obj, text, time)
            %MARK Marks the present moment with TEXT, or a TIME on the clock of the samples.
            text = bioamp.internal.text(text);
            if nargin < 3
                bioamp.internal.checked('bioamp_mark', obj.device(), text);
            else
                time = bioamp.internal.number(time, 'time', -Inf, Inf);
                bioamp.internal.checked('bioamp_mark_at', obj.device(), text, time);
            end
        end

        function described = settings(obj)
            %SETTINGS A structure array that describes the device's settings.
            device = obj.device();
            described = bioamp.internal.params( ...
                @(n) bioamp.internal.call('bioamp_device_setting', device, n));
        end

        function described = commands(obj)
            %COMMANDS A structure array that describes the device's commands.
            device = obj.device();
            described = bioamp.internal.params( ...
                @(n) bioamp.internal.call('bioamp_device_command', device, n));
        end

        function value = get(obj, key)
            %GET A setting, as a number if it is one and otherwise as text. Unknown is empty.
            key = bioamp.internal.text(key);
            [~, ~, ~, text] = bioamp.internal.checked('bioamp_get', obj.device(), key, ...
                                                      blanks(4096), 4096);
            value = bioamp.internal.settingValue(obj.device(), key, char(text));
        end

        function set(obj, key, value)
            %SET Changes a setting, and returns once the device has taken it.
            bioamp.internal.checked('bioamp_set', obj.device(), bioamp.internal.text(key), ...
                                    bioamp.internal.text(value));
        end

        function reply = send(obj, command, varargin)
            %SEND Runs a command, with its arguments as names and values.
            [options, owner] = bioamp.internal.options(varargin); %#ok<*ASGLU>
            [~, ~, ~, ~, reply] = bioamp.internal.checked('bioamp_send', obj.device(), ...
                bioamp.internal.text(command), options, blanks(4096), 4096);
            reply = char(reply);
        end

        function setLabel(obj, channel, label, varargin)
            %SETLABEL Renames a channel. A stream may follow LABEL.
            stream = obj.stream(varargin{:});
            count = bioamp.internal.checked('bioamp_channel_count', obj.device(), stream);
            channel = bioamp.internal.number(channel, 'channel', 1, count, true);
            bioamp.internal.checked('bioamp_channel_set_label', obj.device(), stream, ...
                                    channel - 1, bioamp.internal.text(label));
        end

        function stream = derive(obj, from, name, varargin)
            %DERIVE Adds a stream NAME that is computed from the stream FROM, and gives its number.
            %   Options: 'reference', 'channels', 'highpass', 'lowpass', 'notch', 'power', 'window'
            %   and 'rate'.
            [options, owner] = bioamp.internal.options(varargin);
            source = obj.stream(from);
            stream = 1 + bioamp.internal.checked('bioamp_derive', obj.device(), ...
                                                 source, bioamp.internal.text(name), options);
        end

        function recording = record(obj, file, varargin)
            %RECORD Records to a file in the background, and returns the recording's number.
            %   Options: 'format', 'stream' (by name), 'raw' and 'force'.
            [options, owner] = bioamp.internal.options(varargin);
            recording = 1 + bioamp.internal.checked('bioamp_record', obj.device(), ...
                                                    bioamp.internal.text(file), options);
        end

        function recording = publish(obj, varargin)
            %PUBLISH Publishes to Lab Streaming Layer, and returns a recording's number.
            %   Options: 'name', 'source_id', 'stream' (by name) and 'library' (liblsl's path).
            [options, owner] = bioamp.internal.options(varargin);
            recording = 1 + bioamp.internal.checked('bioamp_publish', obj.device(), options);
        end

        function running = isRecording(obj, recording)
            %ISRECORDING Whether a recording still runs. If it has failed, that is an error.
            recording = bioamp.internal.number(recording, 'recording', 1, intmax, true);
            running = ~bioamp.internal.checked('bioamp_recording_status', obj.device(), ...
                                               recording - 1);
        end

        function stopRecording(obj, recording)
            %STOPRECORDING Finishes a recording with all that has arrived.
            recording = bioamp.internal.number(recording, 'recording', 1, intmax, true);
            bioamp.internal.checked('bioamp_recording_stop', obj.device(), recording - 1);
        end

        function figures = stats(obj, varargin)
            %STATS A structure of figures on the health of the link, and of a stream.
            stream = obj.stream(varargin{:});
            device = obj.device();
            names = {'bytes', 'bytesSkipped', 'damaged', 'samples', 'lost', 'gaps', ...
                     'unrecorded', 'measuredRate', 'jitter', 'burst'};
            for k = 1:numel(names)
                figures.(names{k}) = bioamp.internal.call('bioamp_stat', device, stream, k - 1);
            end
        end

        function figures = quality(obj, varargin)
            %QUALITY A structure of figures on a stream's latest second, with a column a channel.
            stream = obj.stream(varargin{:});
            device = obj.device();
            channels = 0:bioamp.internal.checked('bioamp_channel_count', device, stream) - 1;
            names = {'rms', 'hum50', 'hum60', 'flat', 'railed'};
            for k = 1:numel(names)
                figures.(names{k}) = arrayfun(@(channel) bioamp.internal.call( ...
                    'bioamp_channel_stat', device, stream, channel, k - 1), channels);
            end
            figures.flat = figures.flat == 1;
        end

        function posix = wallTime(obj, times)
            %WALLTIME Times in seconds since 1970 UTC; NaN for a file without arrival times.
            device = obj.device();
            posix = arrayfun(@(time) bioamp.internal.call('bioamp_wall_time', device, time), ...
                             double(times));
        end

        function descriptor = pollDescriptor(obj)
            %POLLDESCRIPTOR A file descriptor for poll(), for an event loop in a MEX file.
            descriptor = bioamp.internal.checked('bioamp_poll_fd', obj.device());
        end

        function name = get.Protocol(obj)
            name = char(bioamp.internal.call('bioamp_device_protocol', obj.device()));
        end

        function streams = get.Streams(obj)
            streams = struct('name', {}, 'rate', {}, 'filters', {}, 'channels', {});
            for k = 1:obj.streamCount()
                streams(k) = bioamp.internal.stream(obj.device(), k - 1);
            end
        end

        function rate = get.Rate(obj)
            rate = bioamp.internal.call('bioamp_stream_rate', obj.device(), 0);
        end

        function labels = get.Labels(obj)
            labels = {};
            if obj.streamCount() > 0
                stream = bioamp.internal.stream(obj.device(), 0);
                labels = {stream.channels.label};
            end
        end

        function started = get.IsStarted(obj)
            started = bioamp.internal.checked('bioamp_is_started', obj.device()) == 1;
        end

        function disp(obj)
            if ~isscalar(obj)
                builtin('disp', obj);
            elseif isempty(obj.Handle)
                fprintf('  %s (closed)\n', class(obj));
            else
                fprintf('  %s (%s)\n', class(obj), obj.Protocol);
                for stream = obj.Streams
                    fprintf('    %s: %d channels at %g Hz\n', stream.name, ...
                            numel(stream.channels), stream.rate);
                end
            end
        end
    end

    methods (Hidden)
        function count = streamCount(obj)
            count = bioamp.internal.checked('bioamp_stream_count', obj.device());
        end
    end

    methods (Access = protected)
        function handle = connect(obj, source, pairs)
            if isa(source, 'bioamp.Device') && isempty(pairs)
                [~, handle] = bioamp.internal.checked('bioamp_dup', {'bioamp_device'}, ...
                                                      source.device());
                obj.Shared = source.Shared;
                obj.CanWait = source.CanWait;
            else
                [options, owner] = bioamp.internal.options(pairs);
                [~, handle] = bioamp.internal.checked('bioamp_open', {'bioamp_device'}, ...
                                                      bioamp.internal.text(source), options);
            end
        end

        function handle = device(obj)
            handle = obj.Handle;
            if isempty(handle)
                error('bioamp:state', 'The device is closed.');
            end
        end

        function begin(obj)
            shared = obj.Shared;
            if ~shared('begun')
                obj.start();
            end
        end

        function setBegun(obj)
            shared = obj.Shared;
            shared('begun') = true; %#ok<NASGU>
        end

        function number = stream(obj, which)
            % The number in C of a stream that is given by name or from 1.
            if nargin < 2
                which = 1;
            end
            if isnumeric(which)
                number = bioamp.internal.number(which, 'stream', 1, obj.streamCount(), true) - 1;
            else
                number = bioamp.internal.checked('bioamp_stream_find', obj.device(), ...
                                                 bioamp.internal.text(which));
            end
        end

        function reader = reader(obj, stream)
            for k = numel(obj.Readers):stream
                obj.Readers{k + 1} = bioamp.internal.Reader(k);
            end
            reader = obj.Readers{stream + 1};
        end

        function [columns, ended] = readColumns(obj, args, asCounts)
            [count, timeout] = deal(Inf, 0);
            if ~isempty(args) && isnumeric(args{1})
                count = bioamp.internal.number(args{1}, 'count', 0, Inf, true);
                timeout = Inf;
                args(1) = [];
            end
            given = bioamp.internal.named(args, struct('Stream', 1, 'Timeout', timeout));
            timeout = bioamp.internal.number(given.Timeout, 'time-out', 0, Inf);
            if obj.streamCount() == 0
                [columns, ended] = deal(cell(1, 3 + 2 * asCounts), ~obj.IsStarted);
                return
            elseif ~obj.CanWait
                timeout = [];
            end
            reader = obj.reader(obj.stream(given.Stream));
            obj.begin();
            [columns, ended] = reader.read(obj.device(), count, timeout, asCounts);
        end
    end
end
