% SPDX-License-Identifier: MIT
% calllib as MathWorks documents it, over the Octave module. It converts less than MATLAB does,
% and notes each function that is called in the global variable `called`.
function varargout = calllib(library, name, varargin)
    persistent signatures
    global called
    if isempty(signatures)
        signatures = getappdata(0, library);
    end
    called.(name) = true;
    [returns, types] = deal(signatures.(name){1}, signatures.(name)(2:end).');
    assert(numel(varargin) == numel(types), 'No method with matching signature: %s.', name);

    given = cellfun(@unwrap, varargin(:), types(:), 'UniformOutput', false);
    pointers = find(~ismember(types, {'int32', 'int64', 'double'}));
    hasResult = ~strcmp(returns, 'void');
    varargout = cell(1, hasResult + numel(pointers));
    assert(nargout <= numel(varargout), 'Too many outputs: %s.', name);
    [varargout{:}] = feval(name, given{:});

    if strncmp(returns, 'bioamp_', 7)
        pointer = libpointer(returns);
        pointer.Target = varargout{1};
        varargout{1} = pointer;
    end
    for k = find(strncmp(types(pointers), 'bioamp_', 7))
        if endsWith(types{pointers(k)}, 'PtrPtr')
            pointer = varargin{pointers(k)};
            pointer.Target = varargout{hasResult + k};
        end
        % MATLAB gives what it points to, which is of no use as a handle.
        varargout{hasResult + k} = struct();
    end
end

function value = unwrap(value, type)
    if strcmp(type, 'cstring')
        fits = ischar(value);
    elseif ~endsWith(type, 'Ptr')
        fits = isnumeric(value) && isscalar(value);
    elseif isa(value, 'lib.pointer')
        fits = any(strcmp(type, {value.DataType, [value.DataType 'Ptr']}));
        value = value.Target;
    else
        isNull = isnumeric(value) && isempty(value) && ~endsWith(type, 'PtrPtr');
        fits = isNull || isa(value, type(1:end - 3));
    end
    assert(fits, 'A %s is no %s.', class(value), type);
end
