# SPDX-License-Identifier: GPL-2.0-only
"""Sites, catalogues and logs through the command line, and the scenario keys for them."""

import bz2
import collections
import csv
import gzip
import lzma
import subprocess

import pytest
from conftest import documented_samples, needs, overrides


def trace(cdn, settings, *arguments):
    """The rows that `generate trace` writes."""
    cdn("generate", "trace", *overrides(settings), "--out", "trace.csv", "--force", *arguments)
    with open(cdn.folder / "trace.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_documented_samples_are_recognised(cdn):
    sites, logs = documented_samples("Sites"), documented_samples("Access logs")
    assert (len(sites), len(logs)) == (7, 6)
    for name, text in sites:
        site = cdn.json("inspect", "site", cdn.write("sample", text))
        assert site["format"] == name and site["links"] > 0
    for name, text in logs:
        log = cdn.json("inspect", "trace", cdn.write("sample", text))
        assert (log["format"], log["objects"]) == (name, 2)
        assert not any(log["skipped"].values())


def test_public_files_have_their_known_counts(cdn, data):
    site = cdn.json("inspect", "site", data / "site/hollins.dat")
    assert (site["pages"], site["links"]) == (6012, 23875)
    log = cdn.json("inspect", "trace", data / "log/nasa-aug95.log")
    assert (log["requests"], log["objects"], log["bytes"]) == (19508, 1510, 375238777)
    assert sum(log["skipped"].values()) == 20000 - 19508


def zstd(content):
    return subprocess.run(["zstd"], input=content, capture_output=True, check=True).stdout


@pytest.mark.parametrize(
    "compress",
    [gzip.compress, bz2.compress, lzma.compress, pytest.param(zstd, marks=needs("zstd"))],
)
def test_a_compressed_log_reads_whole_or_not_at_all(cdn, compress):
    cdn("generate", "trace", "--set", "workload.requests=4000", "--out", "plain.log")
    packed = compress((cdn.folder / "plain.log").read_bytes())
    whole = cdn.json("inspect", "trace", cdn.write("packed", packed))
    assert whole == cdn.json("inspect", "trace", "plain.log") and whole["requests"] == 4000
    assert "cut short" in cdn.refuses("inspect", "trace", cdn.write("cut", packed[:-200]))


def test_a_generated_site_is_the_scenarios_site(cdn):
    shape = ["--pages", 300, "--links", 2000, "--communities", 3, "--noise", "5%", "--seed", 7]
    cdn("generate", "site", *shape, "--out", "site.gml")
    site = cdn.json("inspect", "site", "site.gml")
    assert (site["pages"], site["links"], site["known_communities"]) == (300, 2100, 3)
    keys = {"site.pages": 300, "site.links": 2000, "site.communities": 3, "site.noise": "5%"}
    common = {"seed": 7, "workload.requests": 500}
    rows = trace(cdn, {**common, **keys})
    assert rows == trace(cdn, {**common, "site.file": "site.gml"})
    assert rows != trace(cdn, {**common, **keys, "seed": 8})
    assert "exists" in cdn.refuses("generate", "site", "--out", "site.gml")


def test_generate_site_takes_a_scenario_and_keys_as_its_siblings_do(cdn):
    cdn.write("s.toml", "seed = 7\n[site]\npages = 200\nnoise = 0.05\n")
    cdn("generate", "site", "--pages", 300, "--noise", "5%", "--seed", 7, "--out", "options")
    cdn("generate", "site", "s.toml", "--set", "site.pages=300", "--out", "keys")
    cdn("generate", "site", "s.toml", "--pages", 300, "--out", "both")
    assert len({(cdn.folder / name).read_text() for name in ("options", "keys", "both")}) == 1
    for key, cause in [("site.file=keys", "generates no site"), ("site.model=catalogue", "rmat")]:
        assert cause in cdn.refuses("generate", "site", "--set", key, "--out", "none")


def test_a_catalogue_gives_sizes_and_popularity(cdn):
    cdn.write("objects.csv", "URL;Size (kB);Hits\n/a;1,5;3\n/b;2;1\n/c;7;0\n")
    keys = {"site.catalogue": "objects.csv", "workload.requests": 4000}
    rows = trace(cdn, {**keys, "workload.group_rates": [1, 0, 1]}, "--groups", 3)
    counts = collections.Counter((row["url"], row["size"]) for row in rows)
    assert set(counts) == {("/a", "1500"), ("/b", "2000")}
    assert counts["/a", "1500"] == pytest.approx(3000, abs=110)
    assert {row["client"] for row in rows} == {"group-0", "group-2"}
    assert float(rows[-1]["time"]) == pytest.approx(400, abs=26)


def test_a_window_of_a_log_is_replayed_faster(cdn):
    cdn.write("late", "time,url,size\n2024-02-01 11:00:00,/c,3\n2024-02-01 12:00:00,/d,4\n")
    cdn.write("early", "time,url,size\n2024-02-01 10:00:00,/a,1\n2024-02-01 10:40:00,/b,2\n")
    keys = {"workload.start": "30min", "workload.end": "2024-02-01T12:00Z", "workload.speedup": 60}
    rows = trace(cdn, {"workload.file": ["late", "early"], **keys})
    assert [(float(row["time"]), row["url"]) for row in rows] == [(10, "/b"), (30, "/c")]


@pytest.mark.parametrize(
    "settings, cause",
    [
        ({"site.pages": 10, "site.links": 500}, "from 9 to 90 links"),
        ({"site.model": "catalogue", "workload.model": "surfer"}, "needs a site graph"),
        ({"site.max_size": "1kB"}, "the mean size"),
        ({"workload.group_rates": [1, 2]}, "2 rates for 20 client groups"),
        ({"workload.warm_up": "100%"}, "leaves none"),
        ({"workload.warm_up": 0.1}, "a share is written as 10%"),
        ({"updates.model": "uniform", "updates.lifetime": "1ms"}, "updates.min_lifetime"),
    ],
)
def test_senseless_settings_are_refused(cdn, settings, cause):
    assert cause in cdn.refuses("generate", "trace", *overrides(settings), "--out", "trace.csv")
    assert not (cdn.folder / "trace.csv").exists()


def test_a_key_without_effect_is_pointed_out(cdn):
    done = cdn("generate", "trace", "--set", "workload.speedup=2", "--out", "trace.csv")
    assert "workload.speedup has no effect" in done.stderr


def test_an_edge_list_s_own_header_is_no_link(cdn):
    for text in ("page,link\n/a,/b\n/b,/c\n", "FromNodeId ToNodeId\n1 2\n2 3\n"):
        site = cdn.json("inspect", "site", cdn.write("links.txt", text))
        assert (site["pages"], site["links"]) == (3, 2)


def test_a_log_of_another_site_than_the_scenario_s_is_refused(cdn, data):
    scenario = cdn.write("s.toml", f'[site]\nfile = "{data}/site/hollins.dat"\n')
    log = f"workload.file={data}/log/nasa-aug95.log"
    assert "is it the same site?" in cdn.refuses("place", scenario, "--set", log)
