# SPDX-License-Identifier: GPL-2.0-only
"""greedy-global and marginal on the leaves of as19971221.txt, with 10,000 objects at 5%."""

from harness import ROOT, Bench, Failed, Measurement


def largest_case(bench: Bench, command: str, policy: str) -> Measurement:
    settings = [
        f"topology.file={bench.data('topology/as19971221.txt')}",
        "site.pages=10000",
        "workload.requests=200000",
        "workload.rate=1000",
        f"placement.policies={policy}",
        "placement.bound=never",
        "placement.held_out=false",
        "output.report=false",
    ]
    scenario = ROOT / "examples" / "replication.toml"
    options = [word for setting in settings for word in ("--set", setting)]
    output = ["--json", "--force", "--out", str(bench.scratch / policy)]
    return bench.measure([bench.program("ns3-cdn"), command, scenario, *options, *output])


def compare_with_literal(bench: Bench) -> None:
    times = bench.measure([bench.program("bench-placement"), "greedy-global"]).json()
    if not times["equal"]:
        raise Failed("greedy-global differs from its literal version")
    bench.report(
        "greedy-global, 141 stores and 3,000 objects, speed against the literal version",
        times["literal_s"] / times["fast_s"],
        at_least=100,
        detail=f"{times['fast_s']:.3f} s against {times['literal_s']:.1f} s",
    )


def run(bench: Bench) -> None:
    compare_with_literal(bench)
    greedy = largest_case(bench, "place", "greedy-global")
    bench.report(
        "greedy-global on as19971221.txt, memory",
        greedy.peak_mb,
        "MB",
        at_most=1000,
        detail=f"{greedy.cpu_s:.1f} s",
    )
    marginal = largest_case(bench, "place", "marginal")
    bench.report("marginal on as19971221.txt, memory", marginal.peak_mb, "MB", at_most=2000)
    # top-hot takes no time to place, so this run is the simulation alone.
    packets = largest_case(bench, "run", "top-hot")
    if packets.json()["runs"][0]["completed"] != 200000:
        raise Failed("the simulation did not complete every request")
    bench.report(
        "marginal on as19971221.txt, time against simulating 200,000 requests",
        marginal.cpu_s / packets.cpu_s,
        at_most=1,
        detail=f"{marginal.cpu_s:.1f} s against {packets.cpu_s:.1f} s",
    )
