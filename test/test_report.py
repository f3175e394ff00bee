# SPDX-License-Identifier: GPL-2.0-only
"""The report, its figures, and `plot`, with names that try to be markup or commands."""

import csv
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from browser import Browser
from conftest import TINY, needs

MARKUP = "<b id=injected>\"'&amp;]]>"
COMMAND = "'''`touch x`\"1#;\\n%s @a_{é}\\"
FORMULA = "=1+2"
REPORT = {"output.report": True}


def write_csv(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def svg_texts(path):
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()).strip() for text in texts]


def data_blocks(path):
    blocks = path.read_text().strip().split("\n\n\n")
    rows = [[line for line in block.splitlines() if line[0] != "#"] for block in blocks]
    return [[[float(field) for field in line.split()] for line in block] for block in rows]


@pytest.fixture(scope="module")
def hostile(module_cdn):
    folder = module_cdn.folder
    routers = [f"{MARKUP}{i}" for i in range(6)]
    write_csv(folder / "net.csv", [("from", "to"), *zip(routers, routers[1:])])
    urls = [f"/{MARKUP}", f"/{COMMAND}", FORMULA, "/plain"]
    write_csv(folder / "site.csv", [("url", "size"), *((url, 1000) for url in urls)])
    scenario = f"""
topology.file = "net.csv"
site.catalogue = "site.csv"
workload.requests = 220
cdn = {{ surrogates = 2, client_groups = 3, capacity = "50%", redirection = "ideal" }}
client.keep_alive = true
# </pre>{MARKUP}
[variants.{json.dumps(MARKUP)}]
[variants.{json.dumps(COMMAND)}]
cdn.redirection = "none"
"""
    return module_cdn.run(scenario, REPORT)


@needs("chromium", "gnuplot")
def test_a_browser_shows_every_figure_and_users_text_as_text(hostile, tmp_path):
    with Browser(hostile.folder / "report.html", tmp_path) as page:
        assert page.texts("#injected, b, script, [src]") == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert page.texts("p")[0] == hostile.printed["verdict"]
        assert {MARKUP, COMMAND, f"/{MARKUP}", f"/{COMMAND}"} <= set(page.texts("td"))
        assert {MARKUP, COMMAND} <= set(page.texts("label")) & set(page.texts("dt"))
        assert any(re.fullmatch(re.escape(MARKUP) + r"\d", cell) for cell in page.texts("td"))
        drawn = list(hostile.folder.glob("figures/*.svg"))
        assert len(page.texts("figure > svg")) == len(drawn) > 3
        expected = {"Comparison", "Response times", "Where requests were served", "Network"}
        assert expected | {"Policies and metrics", "To repeat this"} <= set(page.texts("h2"))
        targets = "[...document.links].map(a => document.querySelector(a.hash).textContent)"
        assert page.texts("nav a") == page.evaluate(targets) == page.texts("h2")


@needs("chromium", "gnuplot")
def test_a_figure_shows_a_value_under_the_pointer_and_hides_a_series(hostile, tmp_path):
    with Browser(hostile.folder / "report.html", tmp_path) as page:
        assert page.texts(".hint text", shown=True) == []
        page.point_at("figure g.s1 polygon")  # the middle of the second bar, as gnuplot drew it
        (hint,) = page.texts(".hint text", shown=True)
        name, milliseconds = re.fullmatch(r"(.*): ([\d.]+) ms", hint).groups()
        assert name == hostile.runs[1]["policy"]
        assert float(milliseconds) == pytest.approx(1000 * hostile[name]["mean_response_s"], 5e-3)

        bars = "figure:first-of-type polygon"
        before = len(page.texts(bars, shown=True))
        page.point_at("figure input.s1", click=True)
        assert len(page.texts(bars, shown=True)) == before - 1


@needs("gnuplot")
def test_a_time_series_is_drawn_only_if_something_changes(cdn):
    keys = {**REPORT, "fidelity.level": "flow", "workload.requests": 4000, "workload.model": "zipf"}
    drawn = "figures/time-requests-per-s.svg"
    assert not (cdn.run(TINY, keys).folder / drawn).exists()
    cycle = {"workload.cycle_amplitude": 0.5, "workload.cycle_period": "200s"}
    assert (cdn.run(TINY, {**keys, **cycle}).folder / drawn).exists()


@needs("gnuplot")
def test_figures_come_with_data_and_script_and_run_nothing(hostile):
    figures = hostile.folder / "figures"
    assert hostile.printed["warnings"] == [] and not list(hostile.folder.parent.glob("**/x"))
    for script in figures.glob("*.gp"):
        assert script.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        assert script.with_suffix(".dat").exists() and svg_texts(script.with_suffix(".svg"))
    for name in ("mean-response-s", "response-cdf"):
        assert {COMMAND, MARKUP.replace("]]>", "]] >")} <= set(svg_texts(figures / f"{name}.svg"))
    assert "Response time (ms)" in svg_texts(figures / "response-cdf.svg")
    bars = [block[0][1] for block in data_blocks(figures / "mean-response-s.dat")]
    assert bars == pytest.approx([1000 * run["mean_response_s"] for run in hostile.runs])


def test_a_spreadsheet_gets_no_formula_from_a_url(cdn, hostile):
    cdn("export", hostile.folder, "--out", ".", "--table", "requests")
    with open(cdn.folder / "requests.csv", newline="", encoding="utf-8") as file:
        objects = {row["object"] for row in csv.DictReader(file)}
    assert objects == {f"/{MARKUP}", f"/{COMMAND}", f"'{FORMULA}", "/plain"}


@needs("gnuplot")
def test_a_sweep_shows_a_text_and_draws_a_reference_that_are_asked_for(cdn):
    grid = 'policies = ["top-hot"]\n[sweep]\nmode = "place"\ncdn.capacity = ["30%", "10%"]\n'
    keys = {**REPORT, "output.metrics": ["cost_unit", "storage_used"]}
    folder = cdn.study("sweep", TINY + grid, keys).folder
    assert (folder / "figures/sweep-storage-used.svg").exists()
    assert ">hops</td>" in (folder / "report.html").read_text()


@needs("gnuplot")
def test_sweep_curves_show_the_estimates_and_report_rebuilds_them(cdn):
    grid = 'policies = ["top-hot", "none"]\n[sweep]\nmode = "place"\nreplications = 2\n'
    results = cdn.study("sweep", TINY + grid + 'cdn.capacity = ["30%", "10%"]\n', REPORT)
    figures = results.folder / "figures"
    sql = "SELECT * FROM curves WHERE metric = 'cost' AND policy = 'top-hot' ORDER BY point"
    expected = [[x, r["mean"], r["low"], r["high"]] for x, r in zip((10, 30), results.query(sql))]
    assert data_blocks(figures / "sweep-cost.dat")[0] == expected
    labels = {"10%", "cdn.capacity", "Mean cost per request (hops)"}
    assert labels <= set(svg_texts(figures / "sweep-cost.svg"))
    colours = {
        re.search(r"'(#\w+)'[^\n]* title .none.", script.read_text())[1]
        for script in figures.glob("sweep-*.gp")
    }
    assert len(colours) == 1

    report = results.folder / "report.html"
    written = report.read_bytes()
    report.unlink()
    cdn("report", results.folder)
    assert report.read_bytes() == written


def test_without_gnuplot_a_run_succeeds_and_says_what_is_missing(cdn):
    results = cdn.place(TINY, REPORT, env={**os.environ, "PATH": ""})
    assert "gnuplot is not installed" in results.printed["warnings"][0]
    assert "gnuplot is not installed" in (results.folder / "report.html").read_text()
    assert (results.folder / "figures/map.gp").exists()


@needs("gnuplot")
@pytest.mark.parametrize("kind", ["lines", "curves", "points", "bars"])
def test_plot_draws_a_csv_file(cdn, kind):
    cdn.write("points.csv", "series;x;y;low;high\nb;1;2,5;2;3\nb;2;4;;\na;1;1;0,5;1,5\n")
    command = ["plot", "points.csv", "--out", "figures/f", "--kind", kind, "--series", "a,b"]
    cdn(*command, "--y-label", "Gain (%)")
    assert {"a", "b", "Gain (%)"} <= set(svg_texts(cdn.folder / "figures/f.svg"))
    blocks = data_blocks(cdn.folder / "figures/f.dat")
    assert [[row[1] for row in block] for block in blocks] == [[1], [2.5, 4]]
    assert "--force" in cdn.refuses(*command)


@needs("gnuplot")
def test_the_error_bar_of_a_stacked_bar_stands_at_its_end(cdn):
    cdn.write("points.csv", "series,x,y,low,high\na,row,10,,\nb,row,5,4,7\n")
    cdn("plot", "points.csv", "--out", "f", "--kind", "bars")
    command = ["gnuplot", "f.gp", "-e", "set print '-'; print GPVAL_DATA_X_MAX"]
    assert float(subprocess.check_output(command, cwd=cdn.folder)) == 17
