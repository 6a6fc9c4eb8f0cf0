classdef Reader < handle
%READER Gathers the samples of one stream into blocks.
%   It waits in PAUSE and not in the library, and holds what it has gathered. So Ctrl-C and figures
%   stay alive, and the next read begins with the samples of one that was interrupted.

% SPDX-License-Identifier: MIT

    properties (SetAccess = private)
        Held = 0
    end

    properties (Access = private)
        Stream
        Pieces = {}
        AsCounts = false
    end

    methods
        function obj = Reader(stream)
            obj.Stream = stream;
        end

        function [columns, ended] = read(obj, device, count, timeout, asCounts)
            % With TIMEOUT empty, it reads until nothing more is there.
            if obj.Held == 0
                obj.Pieces = {};
                obj.AsCounts = asCounts;
            elseif asCounts ~= obj.AsCounts
                error('bioamp:state', ...
                      'An interrupted read holds %d samples: get them with the same method.', ...
                      obj.Held);
            end
            status = obj.gather(device, count, timeout);
            if obj.Held == 0
                % Otherwise the samples come first, and the next read meets the failure again.
                bioamp.internal.check(status);
            end
            columns = obj.release(count);
            ended = status == -1 && obj.Held == 0;
        end
    end

    methods (Access = private)
        function status = gather(obj, device, count, timeout)
            deadline = bioamp.now() + timeout;
            rate = bioamp.internal.call('bioamp_stream_rate', device, obj.Stream);
            while true
                [columns, status] = bioamp.internal.takeSamples( ...
                    device, obj.Stream, max(count - obj.Held, 0), obj.AsCounts);
                if status > 0 || isempty(obj.Pieces)
                    obj.Pieces{end + 1} = columns;
                    obj.Held = obj.Held + max(status, 0);
                end
                left = deadline - bioamp.now();
                if status < 0 || obj.Held >= count || any(left <= 0)
                    return
                elseif status == 0 && isempty(timeout)
                    return
                elseif status == 0
                    pause(max(0.001, min([left, 0.05, (count - obj.Held) / rate / 2])));
                end
            end
        end

        function columns = release(obj, count)
            pieces = vertcat(obj.Pieces{:});
            count = min(count, size(vertcat(pieces{:, 2}), 1));
            [columns, rest] = deal(cell(1, size(pieces, 2)));
            for k = 1:numel(columns)
                whole = vertcat(pieces{:, k});
                columns{k} = whole(1:count, :);
                rest{k} = whole(count + 1:end, :);
            end
            obj.Pieces = {rest};
            obj.Held = numel(rest{2});
        end
    end
end
