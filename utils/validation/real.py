# SPDX-License-Identifier: GPL-2.0-only
"""Runs a case on Linux: nginx is the origin, Varnish the caches and curl the clients.

The caches are Varnish because nginx 1.22 neither sends nor reads `Age`.
"""

import os
import platform
import re
import subprocess
import tempfile
import time
from pathlib import Path

from cases import Case, Failed, Host, Observation, Request
from testbed import Testbed, Word, run

LATEST_PACKETS_S = 0.002

NGINX = """
daemon off;
master_process off;
pid {folder}/nginx.pid;
events {{ worker_connections 1000; }}
http {{
    log_format status $status;
    access_log {folder}/statuses status;
    client_body_temp_path {folder}/temp;
    proxy_temp_path {folder}/temp;
    fastcgi_temp_path {folder}/temp;
    scgi_temp_path {folder}/temp;
    uwsgi_temp_path {folder}/temp;
    sendfile on;
    tcp_nopush on;
    server {{
        listen {address}:80;
        root {folder}/objects;
        add_header Cache-Control max-age={max_age};
    }}
}}
"""

# No stale copy is served, and an expired one is kept so that it can be revalidated.
VARNISH = """
vcl 4.1;
backend upstream {{ .host = "{upstream}"; }}
sub vcl_backend_response {{
    set beresp.grace = 0s;
    set beresp.keep = 1d;
}}
sub vcl_deliver {{
    set resp.http.Hits = obj.hits;
}}
"""


def versions() -> str:
    found = []
    for name, command in (("nginx", "nginx -v"), ("Varnish", "varnishd -V"), ("curl", "curl -V")):
        version = re.search(r"\d+\.\d+\.\d+", subprocess.getoutput(command))
        if version is None:
            raise Failed(f"{name} is not installed")
        found.append(f"{name} {version[0]}")
    return ", ".join([f"Linux {platform.release().split('-')[0]}", *found])


def serve(testbed: Testbed, host: str, folder: Path, *command: Word) -> None:
    log = folder / f"{host}.log"
    server = testbed.start(host, log, *command)
    deadline = time.monotonic() + 60
    while ":80 " not in run(*testbed.on(host, "ss", "-Hltn")):
        if server.poll() is not None or time.monotonic() > deadline:
            raise Failed(f"{command[0]} did not start on {host}: {log.read_text()}")
        time.sleep(0.2)


def start_origin(testbed: Testbed, case: Case, folder: Path) -> None:
    (folder / "objects").mkdir()
    for name, size in {request.object: request.size for request in case.requests}.items():
        with (folder / "objects" / str(name)).open("wb") as file:
            file.truncate(size)
    settings = folder / "nginx.conf"
    address = testbed.addresses["origin"]
    settings.write_text(NGINX.format(folder=folder, address=address, max_age=case.max_age_s))
    serve(testbed, "origin", folder, "nginx", "-e", "stderr", "-c", settings)


def start_cache(testbed: Testbed, case: Case, cache: Host, folder: Path) -> None:
    settings = folder / f"{cache.name}.vcl"
    settings.write_text(VARNISH.format(upstream=testbed.addresses[cache.upstream]))
    command: list[Word] = ["varnishd", "-F", "-j", "none", "-T", "none", "-f", settings]
    command += ["-n", folder / cache.name, "-a", f"{testbed.addresses[cache.name]}:80"]
    # Exact LRU, which evicts as many objects as it must.
    command += ["-s", f"malloc,{case.capacity}", "-p", "lru_interval=0", "-p", "nuke_limit=10000"]
    serve(testbed, cache.name, folder, *command, "-p", "vsl_space=1M")
    time.sleep(2)  # Varnish listens before its threads have started


def start_curl(testbed: Testbed, case: Case, requests: list[Request]) -> "subprocess.Popen[str]":
    """One process, and so one connection, for these requests."""
    client = case.clients[requests[0].client]
    command = ["curl", "--disable", "--silent", "--show-error", "--noproxy", "*"]
    command += ["--max-time", "90", "--header", "Host: cdn.example"]
    command += ["--write-out", "%{http_code} %{size_download} %{time_total} 0%header{hits}\n"]
    if len(requests) > 1:
        command += ["--rate", f"{round(3600 / (requests[1].time_s - requests[0].time_s))}/h"]
    for request in requests:
        url = f"http://{testbed.addresses[client.upstream]}/{request.object}"
        command += ["--output", os.devnull, url]
    return subprocess.Popen(testbed.on(client.name, *command), stdout=subprocess.PIPE, text=True)


def play(testbed: Testbed, case: Case) -> list[str]:
    """Makes each request at its time, whatever became of the others. Gives curl's line for each."""
    connections = [case.requests] if case.kept else [[request] for request in case.requests]
    outputs = [""] * len(connections)
    running: dict[int, "subprocess.Popen[str]"] = {}
    os.sched_setscheduler(0, os.SCHED_RR, os.sched_param(1))
    try:
        start = time.monotonic()
        for index, requests in enumerate(connections):
            for done in [i for i, curl in running.items() if curl.poll() is not None]:
                outputs[done] = running.pop(done).communicate()[0]
            time.sleep(max(0, start + requests[0].time_s - time.monotonic()))
            running[index] = start_curl(testbed, case, requests)
        for index, curl in running.items():
            outputs[index] = curl.communicate()[0]
    finally:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    return "".join(outputs).splitlines()


def observe(case: Case, forwarder: Path) -> Observation:
    """Call it only after `testbed.isolate`."""
    with tempfile.TemporaryDirectory() as name, Testbed(forwarder) as testbed:
        folder = Path(name)
        hosts = [*case.caches, *case.clients]
        for host in ["origin", *(host.name for host in hosts)]:
            # Without saved metrics, a connection learns nothing from those before it.
            restart = int(case.restart_after_idle)
            testbed.add_host(host, no_metrics_save=1, slow_start_after_idle=restart)
        for each in hosts:
            testbed.add_link(each.name, each.upstream, each.link)
        start_origin(testbed, case, folder)
        for cache in case.caches:
            start_cache(testbed, case, cache, folder)
        answers = [line.split() for line in play(testbed, case)]
        statuses = (folder / "statuses").read_text().split()
    if [answer[:2] for answer in answers] != [["200", str(r.size)] for r in case.requests]:
        raise Failed("not every object arrived whole")
    if testbed.lateness_s > LATEST_PACKETS_S:
        raise Failed(
            f"a link delivered its packets {testbed.lateness_s * 1000:.1f} ms late on average, "
            "so this machine is too slow or too busy"
        )
    return Observation(
        times_ms=[float(answer[2]) * 1000 for answer in answers],
        hits=[int(answer[3]) > 0 for answer in answers],
        origin_full=statuses.count("200"),
        origin_not_modified=statuses.count("304"),
    )
