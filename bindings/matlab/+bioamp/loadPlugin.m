function loadPlugin(file)
%LOADPLUGIN Adds the protocol in a shared library. This runs the file's code.

% SPDX-License-Identifier: MIT

    bioamp.internal.checked('bioamp_plugin_load', bioamp.internal.text(file));
end
