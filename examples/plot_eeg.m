% Reads two seconds from an amplifier and plots each channel. Put a port in place of the emulator.

% SPDX-License-Identifier: MIT

amp = bioamp.Device('emu:cyton');
[data, times] = amp.read(round(2 * amp.Rate));
labels = amp.Labels;
amp.close();

spacing = 100;  % In microvolts.
levels = spacing * (1:numel(labels));
plot(times - times(1), data - mean(data) + levels);
set(gca, 'YTick', levels, 'YTickLabel', labels);
xlabel('Time (s)');
