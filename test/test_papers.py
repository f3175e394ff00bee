# SPDX-License-Identifier: GPL-2.0-only
"""The studies of examples/papers, at a size that only shows that they work."""

import csv
import importlib
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
from conftest import BUILD, EXAMPLES, Results, needs

PAPERS = EXAMPLES / "papers"
# The figures of each study, and the start of a claim that holds even at this size.
STUDIES = {
    "sidiropoulos": ("8-waxman 8-as 8-transit-stub 10a 10b", "Every policy beats no CDN"),
    "laoutaris": ("2 3 4 5 8 8-bounds 9 10 11", "Figure 3: the leaves' share"),
    "wu": ("2a 4a 4b 5a 5b 6", "Figure 5: h-greedy has the highest hit rate"),
    "dikaiakos": ("4 5 6a 6b", "Figure 6: compression falls"),
    "kangasharju": ("1 2 3a 3b 5a 5b", "Figure 5: best gain with 1,000 objects"),
}


def reproduce(folder, *arguments, status=0):
    done = subprocess.run(
        [sys.executable, "-B", PAPERS / "reproduce.py", "--size", "tiny", *arguments],
        cwd=folder,
        env={**os.environ, "NS3_CDN_BUILD": str(BUILD)},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == status, done.stderr
    return done


@needs("gnuplot", "cbc")
@pytest.mark.parametrize("name", STUDIES)
def test_a_study_draws_its_figures_and_judges_its_claims(tmp_path, name):
    figures, claim = STUDIES[name]
    printed = reproduce(tmp_path, name).stdout
    folder = tmp_path / "results" / f"{name}-tiny"
    summary = (folder / "summary.md").read_text(encoding="utf-8")
    shown = re.findall(r"\(figures/figure-(.*)\.svg\)", summary)
    assert sorted(shown) == sorted(figures.split())
    for figure in shown:
        assert "</svg>" in (folder / f"figures/figure-{figure}.svg").read_text(encoding="utf-8")
    (row,) = [line for line in summary.splitlines() if line.startswith(f"| {claim}")]
    assert re.search(r"\| holds( \(.*\))? \|$", row)
    assert row in printed
    assert ("stand-in" in printed) == (name in ("sidiropoulos", "kangasharju"))


@needs("gnuplot")
def test_the_comparison_plots_the_means_of_its_requests(tmp_path):
    reproduce(tmp_path, "families", "--out", "out")
    with open(tmp_path / "out/figures/families.csv") as file:
        plotted = {row["x"]: float(row["y"]) for row in csv.DictReader(file)}
    rows = Results(tmp_path / "out/sweep").query(
        "SELECT policy, 1000 * avg(response_s) AS mean FROM responses GROUP BY policy"
    )
    assert len(rows) > 10
    assert plotted == pytest.approx({row["policy"].split(": ")[1]: row["mean"] for row in rows})


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "summary.md").write_text("mine")
    assert "holds something else" in reproduce(tmp_path, "wu", "--out", ".", status=2).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_bad_graph_is_bad_input(tmp_path):
    (tmp_path / "empty.txt").write_text("")
    for name, graph, cause in [
        ("kangasharju", "absent.txt", "absent.txt is not a file"),
        ("kangasharju", "empty.txt", "empty.txt"),
        ("wu", "empty.txt", "takes no --as-graph"),
    ]:
        assert cause in reproduce(tmp_path, name, "--as-graph", graph, status=2).stderr


@pytest.fixture
def import_study(monkeypatch):
    monkeypatch.syspath_prepend(PAPERS)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return importlib.import_module


def test_intervals_are_students(import_study):
    samples = import_study("samples")
    assert samples.estimate([1, 2, 3, 4, 5], ".3f") == "3.000 ± 1.963"
    assert samples.estimate([1], ".1f") == "1.0"
    assert [samples.student(n) for n in (10, 30, 120)] == pytest.approx(
        [2.228, 2.042, 1.980], abs=0.003
    )
    # That interval runs from 1.04 to 4.96.
    assert [samples.is_below([1, 2, 3, 4, 5], x) for x in (1, 4, 5)] == [False, None, True]


@pytest.mark.parametrize("time, is_close", [(0.5, False), (0.95, True), (1.5, False)])
def test_closeness_is_judged_on_both_sides(import_study, time, is_close):
    paper = import_study("sidiropoulos")
    common = {"site.communities": 4, "cost": 1, "replica_factor": 1}
    times = {"c3i-pr": time, "c3i-hot": 1}
    panel = paper.Panel([{**common, "policy": p, "mean_response_s": t} for p, t in times.items()])
    verdicts = {}
    study = SimpleNamespace(
        size="tiny", claim=lambda _, published, __, tests: verdicts.update({published: all(tests)})
    )
    paper.judge_trends(study, {("moderate", network): panel for network in paper.NETWORKS})
    assert verdicts["very close"] == is_close
