function loaded = loadFile(file, varargin)
%LOADFILE Decodes a whole capture, or a file of an amplifier's bytes.
%   LOADED = bioamp.loadFile(FILE, NAME, VALUE, ...) has the fields protocol, events and streams.
%   Each stream has a name, rate, channels, data, times and indices. The rate is that of the first
%   sample, and rateChanges has a row of [index, rate] wherever another begins.
%
%   See also bioamp.toEeglab.

% SPDX-License-Identifier: MIT

    amp = bioamp.Device(file, varargin{:});
    loaded = amp.collect();
    amp.close();
end
