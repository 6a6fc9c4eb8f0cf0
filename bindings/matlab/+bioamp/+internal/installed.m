function [library, header] = installed()
%INSTALLED The paths of the library, without its ending, and of the header that came with it.

% SPDX-License-Identifier: MIT

    % This file is in LIBDIR/bioamp/matlab/+bioamp/+internal.
    folder = mfilename('fullpath');
    for k = 1:5
        folder = fileparts(folder);
    end
    library = fullfile(folder, 'libbioamp');

    % LIBDIR is PREFIX/lib, or a folder in that.
    for k = 1:2
        folder = fileparts(folder);
        header = fullfile(folder, 'include', 'bioamp', 'bioamp.h');
        if exist(header, 'file')
            return
        end
    end
    error('bioamp:install', ...
          'There is no include/bioamp/bioamp.h near %s: use the installed package.', ...
          library);
end
