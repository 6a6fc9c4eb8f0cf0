function varargout = call(name, varargin)
%CALL The gateway to bioamp.h, and the only file in which MATLAB and Octave differ.
%   [RESULT, A, B, ...] = CALL(NAME, ARGS...) follows CALLLIB: A, B, ... are the values of the
%   pointer arguments after the call. NULL is empty. For a handle that the function makes, pass
%   its type in a cell, as in [STATUS, HANDLE] = CALL(NAME, {'bioamp_device'}, ...).

% SPDX-License-Identifier: MIT

    persistent hasCalllib
    if isempty(hasCalllib)
        hasCalllib = loadOnce();
    end

    makesHandle = nargin > 1 && iscell(varargin{1});
    if ~hasCalllib
        [varargout{1:nargout}] = feval(name, varargin{:});
    elseif makesHandle
        handle = libpointer([varargin{1}{1} 'Ptr']);
        varargout = {calllib('libbioamp', name, handle, varargin{2:end}), handle};
    else
        [varargout{1:nargout}] = calllib('libbioamp', name, varargin{:});
        if nargout > 0 && isa(varargout{1}, 'lib.pointer') && isNull(varargout{1})
            varargout{1} = [];
        end
    end
end

function hasCalllib = loadOnce()
    hasCalllib = exist('calllib') ~= 0; %#ok<EXIST> It is built in, or a file.
    if hasCalllib
        if ~libisloaded('libbioamp')
            [library, header] = bioamp.internal.installed();
            loadlibrary(library, header);
        end
    elseif exist('bioamp_octave', 'file')
        bioamp_octave;
    else
        error('bioamp:install', ...
              'The module bioamp_octave is not on the path: build with -Doctave=enabled.');
    end
end
