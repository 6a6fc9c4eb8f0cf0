# SPDX-License-Identifier: MIT
"""The program on a tcp: source: a loopback server in front of an emulator."""

import contextlib
import os
import select
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
import wire
from program import PATIENCE, Table, refusal, run
from test_emulate import client, emulating

pytestmark = pytest.mark.usefixtures("scratch")


def relay(server, port):
    with server.accept()[0] as peer, client(port) as fd, contextlib.suppress(ConnectionError):
        while ready := select.select([peer, fd], [], [], PATIENCE)[0]:
            if fd in ready:
                peer.sendall(os.read(fd, 4096))
            if peer in ready:
                if not (command := peer.recv(4096)):
                    return
                os.write(fd, command)


@contextlib.contextmanager
def serving(port):
    with socket.create_server(("127.0.0.1", 0)) as server, ThreadPoolExecutor() as pool:
        server.settimeout(PATIENCE)
        relayed = pool.submit(relay, server, port)
        yield f"tcp:127.0.0.1:{server.getsockname()[1]}"
        relayed.result()


def test_a_device_is_detected_and_recorded(protocol):
    with emulating(protocol) as (_, port), serving(port) as source:
        table = Table(run("record", source, "--duration", 0.25, "--raw", "-o", "-").stdout)
    first = int(table.rows[0][0]) if protocol == "openeeg-p2" else 0
    table.assert_ramp(lambda n: wire.ROWS[protocol](first + n), wire.RATES[protocol] // 4)


@pytest.mark.parametrize("source", ["tcp:no-port", "ftdi:no-id"])
def test_convert_takes_no_link(source):
    assert "is no file" in refusal("convert", source, code=2)
