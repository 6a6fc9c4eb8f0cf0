# SPDX-License-Identifier: MIT
"""The ports, protocols and plug-ins that there are."""

import functools
import os
from dataclasses import dataclass, field

from . import _native
from ._errors import ArgumentError, check
from ._options import Path, Value, make_options
from ._params import Param, describe
from ._waiting import interruptible


@dataclass(frozen=True)
class Port:
    """A serial port or an FTDI chip. Open it with `bioamp.open(port.source, port.options)`.

    Attributes:
        identity: A source that finds it again after replugging.
        usb_id: Such as "0403:6001".
        likely: The protocols that use its USB id.
        protocol: The protocol that probing found.
        options: What probing found, for open(): the protocol, and its second port if it has one.
        remark: Why probing did not identify it, or whose second port it is.
    """

    source: str
    identity: str | None
    usb_id: str | None
    serial: str | None
    description: str | None
    likely: tuple[str, ...]
    protocol: str | None
    options: dict[str, str] = field(hash=False)
    remark: str | None


@dataclass(frozen=True)
class Protocol:
    """A wire format, with a line on the devices that speak it and its own options."""

    name: str
    title: str
    options: dict[str, Param] = field(hash=False, repr=False)


def ports(*, probe: bool = False, **options: Value) -> list[Port]:
    """List the ports, without opening any.

    Args:
        probe: Open all the USB ports at once, and identify their devices.
        options: For probing: `protocol`, `baud`, `timeout` and `listen`, as for open().
    """
    if options and not probe:
        raise ArgumentError(f"{', '.join(options)} needs probe=True")
    status, listing = _native.ports_open()
    check(status)
    if probe:
        made = make_options(options)
        interruptible(lambda: check(_native.ports_probe(listing, made)))
    return [_port(listing, number) for number in range(check(_native.ports_count(listing)))]


def _port(listing: "_native.Ports", number: int) -> Port:
    get = functools.partial(_native.ports_get, listing, number)
    found = {
        "protocol": get(_native.PORT_PROTOCOL),
        get(_native.PORT_SIDE_OPTION): get(_native.PORT_SIDE_SOURCE),
    }
    return Port(
        source=get(_native.PORT_SOURCE),
        identity=get(_native.PORT_IDENTITY) or None,
        usb_id=get(_native.PORT_USB_ID) or None,
        serial=get(_native.PORT_SERIAL) or None,
        description=get(_native.PORT_DESCRIPTION) or None,
        likely=tuple(get(_native.PORT_LIKELY).replace(",", " ").split()),
        protocol=get(_native.PORT_PROTOCOL) or None,
        options={key: value for key, value in found.items() if value},
        remark=get(_native.PORT_REMARK) or None,
    )


def protocols() -> dict[str, Protocol]:
    """The known protocols by name, those of plug-ins too."""
    known = (
        Protocol(_native.protocol_name(number), _native.protocol_title(number), _options(number))
        for number in range(_native.protocol_count())
    )
    return {protocol.name: protocol for protocol in known}


def source_options() -> dict[str, Param]:
    """The options that every source takes."""
    return describe(_native.source_option)


def _options(protocol: int) -> dict[str, Param]:
    return describe(functools.partial(_native.protocol_option, protocol))


def load_plugin(path: Path) -> None:
    """Add the protocol in a shared library, for the life of the process. This runs its code."""
    check(_native.plugin_load(os.fsdecode(path)))
