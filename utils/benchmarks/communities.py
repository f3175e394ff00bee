# SPDX-License-Identifier: GPL-2.0-only
"""C3i against igraph's Leiden, on generated sites of 281,903 pages and 2.3 million links."""

import os
import subprocess
import sys

from harness import Bench, Skipped

# Neither side's time includes making or reading the graph. C3i's includes PageRank and HITS.
LEIDEN = """
import sys, time, igraph
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False).simplify()
start = time.process_time()
graph.community_leiden(objective_function="modularity")
print(time.process_time() - start)
"""


def python_with_igraph() -> str:
    for python in filter(os.path.exists, (sys.executable, "/usr/bin/python3")):
        if subprocess.run([python, "-c", "import igraph"], capture_output=True).returncode == 0:
            return python
    raise Skipped("Python's igraph is missing (Debian: python3-igraph)")


def run(bench: Bench) -> None:
    python = python_with_igraph()
    edges = bench.scratch / "edges.txt"
    for communities in (2043, 20):  # as many as the paper found in that crawl, and few large ones
        ours = bench.measure([bench.program("bench-placement"), "c3i", communities, edges])
        found = ours.json()
        leiden_s = float(bench.measure([python, "-c", LEIDEN, edges]).output)
        name = f"C3i on 281,903 pages in {communities:,} communities"
        bench.report(
            f"{name}, time against Leiden",
            found["cpu_s"] / leiden_s,
            at_most=3,
            detail=f"{found['cpu_s']:.1f} s against {leiden_s:.1f} s; F1 {found['f1']:.3f}",
        )
        bench.report(f"{name}, memory", ours.peak_mb, "MB", at_most=1000)
