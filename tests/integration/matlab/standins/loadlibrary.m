% SPDX-License-Identifier: MIT
% The test has parsed the header into signatures.json.
function loadlibrary(library, header)
    assert(~isempty(file_in_loadpath([library '.so'])), 'There is no %s.', library);
    assert(~isempty(file_in_loadpath(header)), 'There is no %s.', header);
    [~, name] = fileparts(library);
    setappdata(0, name, jsondecode(fileread('signatures.json')));
    bioamp_octave;
end
