classdef Emulator < handle
%EMULATOR Serves an emulated device on pseudo-terminals, until it is cleared or deleted.
%   EMULATOR = bioamp.Emulator(DEVICE, NAME, VALUE, ...). bioamp.emulators lists what it takes.

% SPDX-License-Identifier: MIT

    properties (SetAccess = private)
        Ports = {}  % Their paths. The first carries the samples.
    end

    properties (Access = private)
        Handle = []
    end

    methods
        function obj = Emulator(name, varargin)
            [options, owner] = bioamp.internal.options(varargin); %#ok<ASGLU>
            [~, handle] = bioamp.internal.checked('bioamp_emulator_open', {'bioamp_emulator'}, ...
                                                  bioamp.internal.text(name), options);
            obj.Handle = handle;
            obj.Ports = bioamp.internal.list( ...
                @(n) bioamp.internal.call('bioamp_emulator_port', handle, n));
        end

        function ended = wait(obj, timeout)
            %WAIT Waits until its 'duration' is over (true), or for TIMEOUT seconds (false).
            if nargin < 2
                timeout = Inf;
            end
            if isempty(obj.Handle)
                error('bioamp:state', 'The emulator is closed.');
            end
            handle = obj.Handle;
            ended = bioamp.internal.waitFor( ...
                @(ms) bioamp.internal.checked('bioamp_emulator_wait', handle, ms), timeout);
        end

        function delete(obj)
            handle = obj.Handle;
            obj.Handle = [];
            if ~isempty(handle)
                bioamp.internal.call('bioamp_emulator_close', handle);
            end
        end
    end
end
