% SPDX-License-Identifier: MIT
function pointer = libpointer(type)
    assert(libisloaded('libbioamp'), 'The type %s is unknown until the library is loaded.', type);
    pointer = lib.pointer();
    pointer.DataType = type;
end
