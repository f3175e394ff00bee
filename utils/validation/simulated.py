# SPDX-License-Identifier: GPL-2.0-only
"""Runs a case in the simulator. Each host has a router of its own, at no distance."""

import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Sequence

from cases import Case, Failed, Observation, Request

SCENARIO = """
[topology]
file = "links.csv"
queue_limit = "{queue}"
client_access_delay = 0
server_access_delay = 0
client_access_rate = "1000Gbps"
server_access_rate = "1000Gbps"

[workload]
file = "requests.jsonl"
spread = false

[cdn]
origin_sites = ["origin"]
redirector_site = "origin"
client_sites = {clients}
{caches}
{more}

[client]
keep_alive = {kept}
connect_timeout = "90s"
idle_timeout = "{idle}"

[output]
report = false
"""

CACHES = """
surrogate_sites = {names}
capacity = "{case.capacity}B"
outsourcing = "uncooperative-pull"
redirection = "ideal"
freshness = "max-age"
max_age = {case.max_age_s}
"""


def write_table(path: Path, header: str, rows: Sequence[str]) -> None:
    path.write_text("\n".join([header, *rows, ""]))


def log_line(request: Request) -> str:
    line = {"time": round(request.time_s, 6), "url": f"/{request.object}", "client": request.client}
    line |= {"status": 206 if request.range else 200, "bytes": request.length()}
    if request.range:
        line["content_range"] = "bytes {}-{}/{}".format(*request.range, request.size)
    return json.dumps(line) + "\n"


def write_scenario(case: Case, folder: Path) -> Path:
    hosts = [*case.caches, *case.clients]
    links = [f"{h.name},{h.upstream},{h.link.rtt_ms / 2}ms,{h.link.mbps}Mbps" for h in hosts]
    write_table(folder / "links.csv", "from,to,delay,rate", links)
    (folder / "requests.jsonl").write_text("".join(map(log_line, case.requests)))
    names = [cache.name for cache in case.caches]
    (queue,) = {host.link.queue for host in hosts}
    text = SCENARIO.format(
        queue=queue,
        clients=[client.name for client in case.clients],
        caches=CACHES.format(names=names, case=case) if names else "surrogates = 0",
        more=f'tls = "{case.tls or "none"}"\n' + (f"slice = {case.slice}" if case.slice else ""),
        kept=str(case.kept or case.resumed).lower(),
        idle="1ms" if case.resumed else "15s",
    )
    if not case.restart_after_idle:
        text += "[origin]\nslow_start_after_idle = false\n"
    if parents := [f"{c.name},{c.upstream}" for c in case.caches if c.upstream != "origin"]:
        write_table(folder / "parents.csv", "node,parent", parents)
        text += '[hierarchy]\nfile = "parents.csv"\n'
    for host in hosts:
        if host.link.loss:
            text += f'[[events]]\ntype = "link-loss"\nloss = {host.link.loss}\n'
            text += f"link = {[host.name, host.upstream]}\n"
    (folder / "case.toml").write_text(text)
    return folder / "case.toml"


def observe(case: Case, program: Path, profile: str) -> Observation:
    if case.repeats:
        case = replace(case, requests=case.requests[:1])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [str(program), "run", str(write_scenario(case, folder)), "--out", f"{name}/out"]
        command += ["--set", f"tcp.profile={profile}"]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode != 0:
            raise Failed(done.stderr)
        with closing(sqlite3.connect(folder / "out" / "results.db")) as results:
            rows = results.execute(
                "SELECT response_s, hit AND NOT revalidated FROM responses ORDER BY id"
            ).fetchall()
            asked, not_modified, sent = results.execute(
                "SELECT requests, not_modified, sent_bytes FROM servers WHERE node = 'origin:0'"
            ).fetchone()
    if len(rows) != len(case.requests):
        raise Failed(f"only {len(rows)} of {len(case.requests)} requests completed")
    return Observation(
        times_ms=[seconds * 1000 for seconds, _ in rows],
        hits=[bool(hit) for _, hit in rows],
        origin_full=asked - not_modified,
        origin_not_modified=not_modified,
        origin_bytes=sent,
    )
