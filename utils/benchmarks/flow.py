# SPDX-License-Identifier: GPL-2.0-only
"""Speed and memory of the flow level against express packets, and of a packet run in parts."""

from harness import Bench, Measurement
from simulation import Keys, simulate

FLOW: Keys = {"fidelity.level": "flow", "output.requests": "false"}


def per_request(measured: Measurement) -> float:
    """Microseconds of the whole command's CPU time."""
    return 1e6 * measured.cpu_s / int(measured.json()["runs"][0]["requests"])


def against_packets(bench: Bench) -> None:
    cases: list[tuple[str, int, Keys, int]] = [
        ("5,000 requests without rows", 5000, {"output.requests": "false"}, 50),
        ("5,000 requests with rows", 5000, {"output.requests": "true"}, 25),
        ("50,000 without rows", 50_000, {"output.requests": "false"}, 50),
        ("50,000 with rows", 50_000, {"output.requests": "true"}, 25),
        ("3,000 of 2 MB", 3000, {"output.requests": "false", "site.size": "2MB"}, 300),
    ]
    for name, requests, keys, target in cases:
        packets = simulate(bench, "packets", requests, keys)
        flows = simulate(bench, "flows", requests, {**FLOW, **keys})
        bench.report(
            f"Speed of flows against packets, {name}",
            packets.cpu_s / flows.cpu_s,
            at_least=target,
            detail=f"{flows.cpu_s:.2f} s against {packets.cpu_s:.1f} s",
        )


def tenfold_requests(bench: Bench) -> None:
    few, many = (simulate(bench, "flows", requests, FLOW) for requests in (200_000, 2_000_000))
    bench.report(
        "Time of 2 million requests at flow level against 200,000",
        many.cpu_s / few.cpu_s,
        at_most=11,
        detail=f"{many.cpu_s:.1f} s against {few.cpu_s:.1f} s",
    )
    bench.report(
        "Peak memory of the same",
        many.peak_mb / few.peak_mb,
        at_most=1.2,
        detail=f"{many.peak_mb:.0f} MB against {few.peak_mb:.0f} MB",
    )


def many_connections(bench: Bench) -> None:
    """One surrogate gets 250 requests a second, and holds each for 1 s or for 10 s."""
    for level, requests, target in (("flow", 200_000, 2), ("packet", 7500, None)):
        keys: Keys = {**FLOW, "fidelity.level": level, "cdn.surrogates": 1, "workload.rate": 250}
        few, many = (
            per_request(simulate(bench, level, requests, {**keys, "surrogate.service_time": time}))
            for time in ("1s", "10s")
        )
        bench.report(
            f"Time of a request at {level} level with 2,500 connections open against 250",
            many / few,
            at_most=target,
            detail=f"{many:.0f} us against {few:.0f} us",
        )


def two_parts(bench: Bench) -> None:
    whole, cut = (simulate(bench, "parts", 30_000, {"fidelity.parts": n}) for n in (1, 2))
    bench.report(
        "Speed of a packet run in 2 parts, by the clock",
        whole.wall_s / cut.wall_s,
        at_least=1.7,
        detail=f"{cut.wall_s:.1f} s against {whole.wall_s:.1f} s; "
        f"CPU {cut.cpu_s:.1f} s against {whole.cpu_s:.1f} s",
    )
    means = [run.json()["runs"][0]["mean_response_s"] for run in (cut, whole)]
    bench.report(
        "Its mean response time against one part's",
        100 * abs(means[0] / means[1] - 1),
        "%",
        at_most=1,
        detail=f"{1000 * means[0]:.3f} ms against {1000 * means[1]:.3f} ms",
    )


def run(bench: Bench) -> None:
    against_packets(bench)
    tenfold_requests(bench)
    many_connections(bench)
    two_parts(bench)
