function text = version()
%VERSION The library's version, such as '0.1.0'.

% SPDX-License-Identifier: MIT

    text = bioamp.internal.call('bioamp_version');
end
