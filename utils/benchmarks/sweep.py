# SPDX-License-Identifier: GPL-2.0-only
"""How much faster a sweep is on two processors than on one. It needs both to be idle."""

import os

from harness import Bench, Failed, Skipped

SCENARIO = """
[workload]
requests = 1000
[placement]
policies = ["c3i-pr", "top-hot"]
[sweep]
replications = 3
cdn.capacity = ["5%", "20%"]
"""


def run(bench: Bench) -> None:
    processors = [str(number) for number in sorted(os.sched_getaffinity(0))]
    if len(processors) < 2:
        raise Skipped("this needs two processors")
    scenario = bench.scratch / "sweep.toml"
    scenario.write_text(SCENARIO)
    sweep = [str(bench.program("ns3-cdn")), "sweep", str(scenario), "--json", "--force"]
    sweep += ["--out", str(bench.scratch / "out")]
    one, two = (
        bench.measure(["taskset", "-c", ",".join(processors[:count]), *sweep])
        for count in (1, 2)
    )
    if one.json()["runs"] != two.json()["runs"]:
        raise Failed("the results depend on the number of processors")
    bench.report(
        "Sweep on 2 cores against 1, speed",
        one.wall_s / two.wall_s,
        at_least=1.7,
        detail=f"12 runs with the report: {one.wall_s:.1f} s and {two.wall_s:.1f} s by the clock",
    )
    # Unlike the ratio above, this does not move when the machine's speed drifts between the runs.
    bench.report(
        "Sweep on 2 cores, cores kept busy",
        two.cpu_s / two.wall_s,
        "",
        detail=f"{two.cpu_s:.1f} s of CPU, against {one.cpu_s:.1f} s on one core",
    )
