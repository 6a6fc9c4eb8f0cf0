function items = list(itemAt)
%LIST A cell of ITEMAT(0), ITEMAT(1) and so on, up to the first NULL.

% SPDX-License-Identifier: MIT

    items = cell(1, 0);
    item = itemAt(0);
    while ~isempty(item)
        items{end + 1} = item; %#ok<AGROW>
        item = itemAt(numel(items));
    end
end
