function found = ports(varargin)
%PORTS The serial ports and FTDI devices, as a structure array. None is opened.
%   bioamp.ports('probe', NAME, VALUE, ...) opens the USB ones and identifies their devices, with
%   the options 'protocol', 'baud', 'timeout' and 'listen'.

% SPDX-License-Identifier: MIT

    if nargin > 0 && ~strcmpi(varargin{1}, 'probe')
        error('bioamp:argument', 'The first argument must be ''probe''.');
    end
    [options, optionsOwner] = bioamp.internal.options(varargin(2:end)); %#ok<ASGLU>
    [~, list] = bioamp.internal.checked('bioamp_ports_open', {'bioamp_ports'});
    listOwner = onCleanup(@() bioamp.internal.call('bioamp_ports_close', list));
    if nargin > 0
        bioamp.internal.checked('bioamp_ports_probe', list, options);
    end

    fields = {'source', 'identity', 'usbId', 'serial', 'description', 'likely', 'protocol', ...
              'sideOption', 'sideSource', 'remark'};
    texts = cell(numel(fields), bioamp.internal.checked('bioamp_ports_count', list));
    for k = 1:numel(texts)
        [field, port] = ind2sub(size(texts), k);
        texts{k} = char(bioamp.internal.call('bioamp_ports_get', list, port - 1, field - 1));
    end
    found = cell2struct(texts, fields, 1).';
end
