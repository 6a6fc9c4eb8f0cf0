% Reads a second from an amplifier with nothing but LOADLIBRARY and CALLLIB. For MATLAB only:
% put the folders of libbioamp.so and bioamp.h on the path first.

% SPDX-License-Identifier: MIT

if ~libisloaded('libbioamp')
    loadlibrary('libbioamp', 'bioamp.h');
end

% MATLAB passes this pointer's address where the function takes a pointer to a pointer.
device = libpointer('bioamp_devicePtr');
if calllib('libbioamp', 'bioamp_open', device, 'emu:physiologx', []) < 0
    error('%s', calllib('libbioamp', 'bioamp_last_error'));
end
channels = calllib('libbioamp', 'bioamp_channel_count', device, 0);
count = round(calllib('libbioamp', 'bioamp_stream_rate', device, 0));

status = calllib('libbioamp', 'bioamp_start', device);
if status == 0
    % Each pointer argument comes back as an output. A sample's channels lie side by side in
    % memory, which makes a sample a column.
    [status, ~, values, times] = calllib('libbioamp', 'bioamp_read', device, 0, ...
                                         zeros(channels, count), zeros(count, 1), [], count, 5000);
end
message = calllib('libbioamp', 'bioamp_last_error');
calllib('libbioamp', 'bioamp_close', device);
if status < 0
    error('%s', message);
end

data = values(:, 1:status).';
fprintf('%d samples of %d channels\n', size(data, 1), size(data, 2));
