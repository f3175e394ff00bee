# SPDX-License-Identifier: GPL-2.0-only
"""Hosts in network namespaces, joined by emulated links.

All of it lives inside the network, mount and process namespaces that `isolate` enters. They have no
device that leads out, and the kernel removes them, with every process, when the driver ends.
"""

import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Union

from cases import Failed, Link

Word = Union[str, int, float, Path]

LONGEST_RUN_S = 3600
MARK = "NS3_CDN_ISOLATED"


def run(*command: Word) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, timeout=60)
    if done.returncode != 0:
        raise Failed(f"{' '.join(words)}: {done.stderr.strip()}")
    return done.stdout


def isolate() -> None:
    """Starts this program again in namespaces of its own, and returns only there."""
    if MARK not in os.environ:
        # Each of the three processes takes the next with it, however it ends.
        command = ["setpriv", "--pdeathsig", "KILL"]
        command += ["unshare", "--net", "--pid", "--mount-proc", "--kill-child"]
        command += [sys.executable, "-B", *sys.argv]
        try:
            done = subprocess.run(command, env={**os.environ, MARK: "1"}, timeout=LONGEST_RUN_S)
        except subprocess.TimeoutExpired:
            raise Failed(f"stopped after {LONGEST_RUN_S} s") from None
        sys.exit(done.returncode)
    if os.getpid() != 1:
        raise Failed(f"{MARK} is set, but this process has no namespaces of its own")
    run("mount", "-t", "tmpfs", "tmpfs", "/run")
    tempfile.tempdir = "/run"


class Testbed(ExitStack):
    """Leaving it stops its processes and removes its hosts."""

    def __init__(self, forwarder: Path):
        super().__init__()
        self.addresses: dict[str, str] = {}
        self.lateness_s = 0.0  # the worst link's mean, known once the testbed is left
        self._forwarder = forwarder

    def on(self, host: str, *command: Word) -> list[str]:
        """The command, to be run on a host, ahead of the machine's other work."""
        return ["nsenter", f"--net=/run/netns/{host}", "chrt", "--rr", "1", *map(str, command)]

    def add_host(self, host: str, **tcp: int) -> None:
        """`tcp` holds values for net.ipv4.tcp_*."""
        run("ip", "netns", "add", host)
        self.callback(run, "ip", "netns", "delete", host)
        # RFC 2544 sets these addresses aside for tests.
        self.addresses[host] = f"198.18.0.{len(self.addresses) + 1}"
        run("ip", "-n", host, "link", "set", "lo", "up")
        run(*self.on(host, "sysctl", *(f"net.ipv4.tcp_{k}={v}" for k, v in tcp.items())))

    def add_link(self, a: str, b: str, link: Link) -> None:
        settings = (link.mbps * 1e6, link.rtt_ms / 2000, link.queue, link.loss)
        forwarder = subprocess.Popen(
            ["chrt", "--fifo", "2", self._forwarder, f"to-{b}", f"to-{a}", *map(str, settings)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.callback(self._remove_link, forwarder)
        if forwarder.stdout is None or forwarder.stdout.readline() != "ready\n":
            raise Failed(f"the link from {a} to {b} did not start")
        for here, there in ((a, b), (b, a)):
            device = f"to-{there}"
            run("ip", "link", "set", device, "netns", here)
            # The device's own queue is long, so that only the link drops packets.
            run("ip", "-n", here, "link", "set", device, "txqueuelen", 20000, "up")
            run("ip", "-n", here, "address", "add", self.addresses[here], "dev", device)
            route = [self.addresses[there], "dev", device, "congctl", "cubic"]
            run("ip", "-n", here, "route", "add", *route)

    def start(self, host: str, log: Path, *command: Word) -> "subprocess.Popen[bytes]":
        """Starts a server that stays in the foreground."""
        with log.open("wb") as output:
            server = subprocess.Popen(self.on(host, *command), stdout=output, stderr=output)
        self.callback(server.wait, 30)
        self.callback(server.terminate)
        return server

    def _remove_link(self, forwarder: "subprocess.Popen[str]") -> None:
        self.lateness_s = max(self.lateness_s, float(forwarder.communicate(timeout=30)[0] or 0))
