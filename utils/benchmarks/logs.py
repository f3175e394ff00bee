# SPDX-License-Identifier: GPL-2.0-only
"""Reading a Combined log and JSON Lines, against awk and jq as they sum the bytes per URL."""

import itertools
import json
import random
import time
from pathlib import Path

from harness import Bench, Failed

URLS = 100_000
CLIENTS = 50_000
LINES_PER_SECOND = 50
AWK = "{ bytes[$7] += $10 } END { for (url in bytes) urls++; print urls }"
# jq 1.6 copies an object at each step of a reduce, so grouping is its quick way.
JQ = """[inputs | [.ClientRequestURI, .EdgeResponseBytes]]
    | group_by(.[0]) | map(map(.[1]) | add) | length"""
AGENT = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"


def write_log(path: Path, lines: int) -> None:
    """Zipf requests, after one for each URL so that logs of any length have the same objects."""
    draw = random.Random(1)
    clients = [f"10.{n % 251}.{n // 251}.{n % 200 + 1} - - " for n in range(CLIENTS)]
    requests = [
        f' "GET /section-{n % 97}/article-{n}.html HTTP/1.1" 200 {draw.randrange(200, 90_000)}'
        f' "https://www.example.org/section-{n % 97}/" "{AGENT}"\n'
        for n in range(URLS)
    ]
    zipf = list(itertools.accumulate(rank**-0.8 for rank in range(1, URLS + 1)))
    with path.open("w", encoding="ascii") as log:
        for first in range(0, lines, LINES_PER_SECOND):
            clock = time.gmtime(1_700_000_000 + first // LINES_PER_SECOND)
            stamp = time.strftime("[%d/%b/%Y:%H:%M:%S +0000]", clock)
            last = first + LINES_PER_SECOND
            asked = requests[first:last]
            asked = asked or draw.choices(requests, cum_weights=zipf, k=LINES_PER_SECOND)
            askers = draw.choices(clients, k=LINES_PER_SECOND)
            log.write("".join(client + stamp + line for client, line in zip(askers, asked)))


def write_json(path: Path, lines: int) -> None:
    """Some of Cloudflare's fields."""
    draw = random.Random(1)
    with path.open("w", encoding="ascii") as log:
        for line in range(lines):
            url = draw.randrange(1000)
            record = {
                "CacheCacheStatus": "hit",
                "ClientIP": f"10.0.{draw.randrange(200)}.{draw.randrange(250)}",
                "ClientRequestHost": "www.example.org",
                "ClientRequestMethod": "GET",
                "ClientRequestURI": f"/section-{url % 97}/article-{url}.html",
                "ClientRequestUserAgent": AGENT,
                "EdgeResponseBytes": 200 + url,
                "EdgeResponseStatus": 200,
                "EdgeStartTimestamp": 1_700_000_000 * 10**9 + line * 20_000_000,
                "RayID": f"{draw.getrandbits(64):016x}",
            }
            log.write(json.dumps(record) + "\n")


def run_json(bench: Bench) -> None:
    path = bench.scratch / "log.jsonl"
    write_json(path, 300_000)
    ours = bench.measure([bench.program("ns3-cdn"), "inspect", "trace", path, "--json"])
    jq = bench.measure(["jq", "-n", JQ, path])
    if ours.json()["objects"] != int(jq.output):
        raise Failed(f"jq counted {jq.output.strip()} URLs, but we found {ours.output}")
    bench.report(
        "Reading 300,000 lines of JSON: time against jq",
        ours.cpu_s / jq.cpu_s,
        at_most=1,
        detail=f"{ours.cpu_s:.2f} s, jq {jq.cpu_s:.2f} s",
    )


def run(bench: Bench) -> None:
    short, long = bench.scratch / "short.log", bench.scratch / "long.log"
    write_log(short, 500_000)
    write_log(long, 5_000_000)
    program = bench.program("ns3-cdn")
    tenth = bench.measure([program, "inspect", "trace", short, "--json"])
    ours = bench.measure([program, "inspect", "trace", long, "--json"])
    awk = bench.measure(["mawk", AWK, long])
    if (ours.json()["requests"], ours.json()["objects"]) != (5_000_000, int(awk.output)):
        raise Failed(f"awk counted {awk.output.strip()} URLs, but we found {ours.output}")
    bench.report(
        "Reading 5 million lines: time against awk",
        ours.cpu_s / awk.cpu_s,
        at_most=0.5,
        detail=f"{ours.cpu_s:.2f} s, mawk {awk.cpu_s:.2f} s",
    )
    bench.report(
        "Reading 10 times the lines: memory",
        ours.peak_mb / tenth.peak_mb,
        at_most=1.1,
        detail=f"{ours.peak_mb:.0f} MB, {tenth.peak_mb:.0f} MB",
    )
    run_json(bench)
