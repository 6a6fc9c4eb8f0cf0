% SPDX-License-Identifier: MIT
% Runs the named checks, in a folder that has in.bin: the ramp in OpenEEG P2, with frames 0 to 999
% less 500 to 509, and ramp.txt: those frames' counts.
function checks(varargin)
    for name = varargin
        feval(['check_' name{1}]);
    end
end

function fails(identifier, words, action)
    try
        action();
    catch failure
        assert(failure.identifier, ['bioamp:' identifier]);
        assert(~isempty(strfind(failure.message, words)), '%s', failure.message);
        return
    end
    error('It did not fail with "%s".', words);
end

function bytes = bytesOf(file)
    id = fopen(file);
    bytes = fread(id, Inf, '*uint8');
    fclose(id);
end

function check_blocks()
    amp = bioamp.Device("in.bin", 'protocol', 'openeeg-p2', 'labels', {'Fp1', 'Fp2'});
    assert({amp.Protocol, amp.Rate, amp.Labels{1:2}}, {'openeeg-p2', 256, 'Fp1', 'Fp2'});
    assert(~amp.IsStarted);
    assert(size(amp.read(0)), [0 6]);
    [first, ~, indices, ended] = amp.read(1);
    assert({size(first), indices, ended}, {[1 6], 0, false});
    [counts, times, indices, scales, offsets, ended] = amp.readCounts(Inf);
    ramp = load('ramp.txt');
    assert(counts, int64(ramp(2:end, :)));
    assert({indices, ended}, {[1:499, 510:999].', true});
    assert(times, indices / 256, 1e-12);
    assert(first, ramp(1, :) .* scales(1, :) + offsets(1, :));
    assert(size(amp.read(5)), [0 6]);

    found = amp.readEvents();
    gap = found([found.stream] == 1);
    assert({gap.kind, gap.stream, gap.channel, gap.index, gap.value, gap.cause, gap.estimated}, ...
           {'gap', 1, 0, 500, 10, 'lost', false});
    figures = amp.stats();
    assert([figures.bytes, figures.samples, figures.lost, figures.gaps], [990 * 17, 990, 10, 1]);
    quality = amp.quality();
    assert(quality.rms, std(ramp(end - 255:end, :), 1) .* scales(1, :), 1e-9);
    assert({quality.flat, quality.railed(1)}, {false(1, 6), 0});
    assert(isnan(amp.wallTime(0)));
end

function check_streams()
    amp = bioamp.Device('emu:physiologx', 'fast', true);
    amp.setLabel(2, 'Kanał', 'aux');
    streams = amp.Streams;
    assert({streams.name; streams.rate}, {'eeg', 'aux', 'status'; 1024, 256, 1024});
    channel = streams(2).channels(2);
    assert({channel.label, channel.kind, channel.unit, channel.bits, channel.signed}, ...
           {'Kanał', 'aux', 'mV', 24, true});
    assert([channel.scale, channel.offset], [-1 / 4096, 0]);
    copy = bioamp.Device(amp);
    assert(amp.read(9, 'Stream', 'aux'), copy.read(9, 'stream', 2));
    assert(size(amp.read(9, 'Stream', 3)), [9 4]);
    assert(~isempty(strfind(evalc('disp(amp)'), 'aux: 2 channels at 256 Hz')));
end

function check_derived()
    amp = bioamp.Device('in.bin');
    count = numel(amp.Streams);
    assert(amp.derive('eeg', 'picked', 'channels', [3 1]), count + 1);
    amp.derive(1, 'slow', 'highpass', 0.5, 'rate', 64);
    amp.derive(1, 'alpha', 'power', [8 12]);
    recording = amp.collect();
    [picked, slow, alpha] = num2cell(recording.streams(count + 1:end)){:};
    assert(picked.data, recording.streams(1).data(:, [3 1]));
    assert(slow.rate == 64 && rows(slow.data) > 200 && rows(alpha.data) > 0);
    assert(strncmp(slow.filters, 'HP:0.5Hz', 8), slow.filters);
end

function check_live()
    amp = bioamp.Device('emu:physiologx');
    [~, times] = amp.read(50);
    assert(amp.IsStarted && times(end) < bioamp.now() + 1);
    assert(amp.wallTime(times(1:2)), time() + [0; 0], 60);
    assert(amp.pollDescriptor() > 2);
    assert(rows(amp.read(1e6, 'Timeout', 0.02)) < 1e6);
    assert(~amp.wait(0.06));

    amp.mark('100% "ünï"', times(20));
    amp.mark(7);
    marks = [];
    while numel(marks) < 2
        found = amp.readEvents('Timeout', 20);
        assert(~isempty(found));
        marks = [marks, found(strcmp({found.kind}, 'mark'))];
    end
    assert({marks.text, marks(1).time}, {'100% "ünï"', '7', times(20)}, 1e-3);

    copy = bioamp.Device(amp);
    amp.wait(0.05);
    amp.stop();
    copy.read();
    count = amp.available();
    assert(count > 0 && rows(amp.read(Inf)) == count && ~amp.IsStarted);
    amp.shutdown();
    assert(amp.wait());
end

function check_settings()
    amp = bioamp.Device('emu:amber', 'fast', true, 'gain/3', 12, 'buffer', 1);
    assert({amp.get('gain/3'), amp.get('firmware_version')}, {12, '1.6.2'});
    settings = amp.settings();
    gain = settings(strcmp({settings.key}, 'gain/3'));
    assert({gain.type, gain.choices{end}, settings(1).flags}, {'choice', '24', {'readOnly'}});
    fails('argument', '24', @() amp.set('gain/3', 5));

    amp.read(1);
    amp.set('gain/3', int8(6));
    [~, ~, ~, scales] = amp.readCounts(7000);   % More than a fast emulator runs ahead.
    assert([rows(scales), scales(end, 3) / scales(1, 3)], [7000, 2]);
end

function check_commands()
    amp = bioamp.Device('emu:physiologx', 'fast', true);
    commands = amp.commands();
    tone = commands(strcmp({commands.key}, 'tone'));
    pitch = tone.args(2);
    assert({pitch.key, pitch.minimum, pitch.maximum, pitch.default, pitch.unit, pitch.remark}, ...
           {'frequency', 200, 10000, '1000', 'Hz', 'The pitch'});
    write = {'write_eeprom', 'address', 3, 'data', 'c0ffee'};
    fails('argument', 'confirm', @() amp.send(write{:}, 'confirm', false));
    amp.send(write{:}, 'confirm', true);
    assert(lower(amp.send('read_eeprom', 'address', 3, 'size', 3)), 'c0ffee');
    assert(amp.get('serial_number'), 4294967295);
    fails('state', 'tone', @() amp.send('tone'));
end

function check_recording()
    amp = bioamp.Device('in.bin');
    number = amp.record('out.csv', 'raw', true, 'force', true);
    assert(number == 1 && amp.isRecording(number));
    fails('output', 'missing', @() amp.record('missing/out.csv'));
    assert(amp.wait());
    amp.stopRecording(number);
    assert(~amp.isRecording(number));
    table = dlmread('out.csv', ',', 1, 2);
    assert(table, load('ramp.txt'));
end

function check_publishing()
    % Only with the tests' configuration does liblsl stay on loopback.
    assert(exist(getenv('LSLAPICFG'), 'file') == 2);
    amp = bioamp.Device('emu:physiologx');
    fails('output', 'missing.so', @() amp.publish('library', 'missing.so'));
    number = amp.publish('name', 'octave', 'stream', 'eeg');
    amp.read(10);
    assert(number == 1 && amp.isRecording(number));
    amp.stopRecording(number);
    assert(~amp.isRecording(number));
end

function check_errors()
    fails('source', '100%s.bin', @() bioamp.Device('100%s.bin'));
    fails('protocol', 'no known protocol', @() bioamp.Device('ramp.txt'));
    fails('argument', 'bogus', @() bioamp.Device('in.bin', 'bogus', 1));
    fails('argument', 'pairs', @() bioamp.Device('in.bin', 'protocol'));
    fails('argument', 'twice', @() bioamp.Device('in.bin', 'buffer', 1, 'buffer', 2));
    amp = bioamp.Device('in.bin');
    for count = {-1, 1.5, NaN, [1 2], 1i}
        fails('argument', 'count', @() amp.read(count{1}));
    end
    for value = {struct(), char([97 0 98]), ['ab'; 'cd'], eye(2), []}
        fails('argument', 'A value must', @() amp.mark(value{1}));
    end
    fails('argument', 'from 1 to', @() amp.read(1, 'Stream', 0));
    fails('argument', 'bogus', @() amp.read(1, 'Stream', 'bogus'));
    fails('argument', 'Stream, Timeout', @() amp.read(1, 'Bogus', 0));
    fails('argument', 'from 1 to 6', @() amp.setLabel(7, 'x'));
    [~, ~, index] = amp.read(1);
    assert(index, 0);
    amp.close();
    amp.close();
    fails('state', 'closed', @() amp.read(1));
end

function check_emulator()
    emulator = bioamp.Emulator('physiologx');
    assert(~emulator.wait(0));
    amp = bioamp.Device(emulator.Ports{1}, 'protocol', 'physiologx');
    amp.read(10);
    amp.wait(0.1);
    delete(emulator);
    [data, ~, ~, ended] = amp.read(1e6);
    assert(rows(data) > 0 && ~ended);
    fails('disconnected', emulator.Ports{1}, @() amp.read(1));
    fails('state', 'closed', @() emulator.wait(0));
end

function assertThreads(count)
    % The kernel lists a thread for a moment after it has been joined.
    for k = 1:500
        if numel(dir('/proc/self/task')) == count
            return
        end
        pause(0.01);
    end
    error('A thread is left.');
end

function check_cleanup()
    emulator = bioamp.Emulator('openeeg-p2');
    before = numel(dir('/proc/self/task'));
    amp = bioamp.Device('emu:cyton');
    amp.read(1);
    assert(numel(dir('/proc/self/task')) > before);
    clear amp
    assertThreads(before);
    clear emulator
    assertThreads(before - 1);
end

function check_decoder()
    decoder = bioamp.Decoder();
    assert(isempty(decoder.read()) && isempty(decoder.Protocol) && isempty(decoder.Streams));
    bytes = bytesOf('in.bin');
    decoder.feed([]);
    decoder.feed(double(bytes(1:5000)).');
    head = decoder.readCounts(1e6);
    decoder.feed(bytes(5001:end));
    decoder.finish();
    assert([head; decoder.readCounts()], int64(load('ramp.txt')));
    fails('argument', '0 to 255', @() decoder.feed(256));
end

function check_catalog()
    [protocols, common] = bioamp.protocols();
    [emulators, options] = bioamp.emulators();
    assert(all(ismember({emulators.name}, {protocols.name})) && ~isempty(protocols(1).title));
    assert(ismember('baud', {common.key}) && ismember('fast', {options.key}));
    assert(ismember('daisy', emulators(strcmp({emulators.name}, 'cyton')).variants));
    assert(regexp(bioamp.version(), '^\d+\.\d+\.\d+$'), 1);
    fails('source', 'missing.so', @() bioamp.loadPlugin('missing.so'));
    assert(bioamp.internal.text({0.1, 1 / 3, [true false], 2^40}), ...
           '0.1,0.3333333333333333,on,off,1099511627776');
end

function check_long_file()
    % Many times the buffer, so a stream that was left unread would be overrun.
    recording = bioamp.loadFile('emu:physiologx', 'fast', true, 'duration', 20, 'buffer', 1);
    assert({recording.streams.indices}, {(0:20479).', (0:5119).', (0:20479).'});
end

function check_eeglab()
    amp = bioamp.Decoder('label/2', 'Cz');
    amp.feed(bytesOf('in.bin'));
    amp.read(100);
    amp.mark('go', 199 / 256);
    amp.finish();
    recording = amp.collect();
    EEG = bioamp.toEeglab(recording);
    assert({EEG.nbchan, EEG.pnts, EEG.srate, EEG.chanlocs(2).labels}, {6, 900, 256, 'Cz'});
    assert(find(isnan(EEG.data(1, :))), 401:410);
    assert(EEG.data(:, [1:400, 411:900]), recording.streams(1).data.');
    assert({EEG.event.type; EEG.event.latency; EEG.event.duration}, {'go', 'gap'; 100, 401; 0, 10});
    EEG = bioamp.toEeglab(recording, 'Fill', 0);
    assert(EEG.data(:, 401:410), zeros(6, 10));

    amp = bioamp.Device('emu:physiologx', 'fast', true, 'buffer', 2);
    [~, times] = amp.read(401);
    amp.mark('go', times(end));
    EEG = bioamp.toEeglab(amp.collect(9000), 'Stream', 'aux');
    assert({EEG.srate, EEG.event.type, EEG.event.latency}, {256, 'go', 101});

    amp = bioamp.Device('emu:bciop', 'fast', true, 'buffer', 1);
    before = amp.Rate;
    amp.read(10);
    amp.stop();
    changed = amp.stats().samples;
    amp.set('divider', 2 * amp.get('divider'));
    amp.start();
    recording = amp.collect(changed + 10);
    assert({recording.streams(1).rate, recording.streams(1).rateChanges}, ...
           {before, [changed, before / 2]});
    fail('bioamp.toEeglab(recording)', 'EEGLAB takes one rate');
end

function check_ports()
    assert(~isempty(getenv('UMOCKDEV_DIR')), 'Ports are listed only in a testbed.');
    port = bioamp.ports();
    assert({port.source, port.usbId, port.serial}, {'/dev/ttyUSB900', '0403:6001', 'A50285BI'});
    port = bioamp.ports('probe', 'protocol', 'physiologx');
    assert(port.protocol, 'physiologx');
end
