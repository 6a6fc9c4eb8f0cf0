classdef Decoder < bioamp.Device
%DECODER A device that is fed its bytes, as from SERIALPORT or a file.
%   DECODER = bioamp.Decoder(NAME, VALUE, ...) takes the options of a bioamp.Device, and is read
%   like one, but never waits. Without 'protocol', its streams appear once that is detected.
%
%       decoder = bioamp.Decoder('protocol', 'openeeg-p2');
%       decoder.feed(bytes);
%       data = decoder.read();

% SPDX-License-Identifier: MIT

    methods
        function obj = Decoder(varargin)
            obj@bioamp.Device('', varargin{:});
            obj.setBegun();
            obj.CanWait = false;
        end

        function feed(obj, bytes, arrival)
            %FEED Gives it BYTES in any chunking, and always or never their ARRIVAL in seconds.
            if nargin < 3
                arrival = -1;
            end
            if ~isnumeric(bytes) || ~isreal(bytes) || any(uint8(bytes(:)) ~= bytes(:))
                error('bioamp:argument', 'Bytes must be whole numbers from 0 to 255.');
            end
            count = bioamp.internal.number(numel(bytes), 'number of bytes', 0, intmax);
            bioamp.internal.checked('bioamp_decoder_feed', obj.device(), uint8(bytes(:)), count, ...
                                    bioamp.internal.number(arrival, 'arrival', -Inf, Inf));
        end

        function finish(obj)
            %FINISH Ends the input, which releases the last frame.
            bioamp.internal.checked('bioamp_decoder_finish', obj.device());
        end
    end

    methods (Access = protected)
        function handle = connect(~, ~, pairs)
            [options, owner] = bioamp.internal.options(pairs); %#ok<ASGLU>
            [~, handle] = bioamp.internal.checked('bioamp_decoder_open', {'bioamp_device'}, ...
                                                  options);
        end
    end
end
