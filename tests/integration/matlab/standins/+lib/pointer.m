% SPDX-License-Identifier: MIT
classdef pointer < handle
    properties
        DataType
        Target = []  % The Octave module's pointer.
    end

    methods
        function result = isNull(obj)
            result = isnumeric(obj.Target);
        end
    end
end
