function [result, varargout] = checked(name, varargin)
%CHECKED Like CALL, for a function that returns a status, but a failure is an error.

% SPDX-License-Identifier: MIT

    [result, varargout{1:nargout - 1}] = bioamp.internal.call(name, varargin{:});
    bioamp.internal.check(result);
end
