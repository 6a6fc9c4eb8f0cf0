function [found, options] = emulators()
%EMULATORS The emulated devices, as a structure array of name and variants.
%   OPTIONS describes what a bioamp.Emulator and an 'emu:' source take.

% SPDX-License-Identifier: MIT

    call = @bioamp.internal.call;
    found = struct('name', bioamp.internal.list(@(n) call('bioamp_emulator_name', n)));
    for k = 1:numel(found)
        name = found(k).name;
        found(k).variants = bioamp.internal.list(@(n) call('bioamp_emulator_variant', name, n));
    end
    options = bioamp.internal.params(@(n) call('bioamp_emulator_option', n));
end
