function value = number(value, what, lowest, highest, whole)
%NUMBER Checks that VALUE is one number in a range, and an integer if WHOLE is given.

% SPDX-License-Identifier: MIT

    valid = isnumeric(value) && isscalar(value) && isreal(value) && ...
            value >= lowest && value <= highest;
    if nargin < 5 && ~valid
        error('bioamp:argument', 'The %s must be a number from %g to %g.', what, lowest, highest);
    elseif nargin == 5 && ~(valid && (~whole || value == round(value)))
        error('bioamp:argument', 'The %s must be a whole number from %g to %g.', ...
              what, lowest, highest);
    end
    value = double(value);
end
