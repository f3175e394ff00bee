# SPDX-License-Identifier: GPL-2.0-only
"""Logs, maps, sites and tables as users have them. We wrote the files in inputs/."""

import csv
import gzip
import io
import json
import tarfile
import zipfile

import pytest
from conftest import ROOT, TINY, overrides

LOGS = ROOT / "test" / "inputs" / "logs"
MAPS = ROOT / "test" / "inputs" / "maps"

# Requests, objects, bytes, logged bytes and clients. Most files hold the same six lines.
USUAL = (4, 2, 11_800, 10_900, 4)
TRACE = (4, 2, 11_800, 11_800, 0)
HOSTS = (4, 3, 100_300, 100_300, 4)
COUNTS = {
    "cloudfront-v2-query.json": (4, 3, 80_900, 80_900, 4),
    "float-size.csv": TRACE,
    "libcachesim-issue32.csv": TRACE,
    "oracle-general.bin": TRACE,
    "range-cloudfront.log": (4, 1, 32_000_000, 8_001_600, 4),
    "range-only.log": (6, 2, 10_004_000, 10_004_000, 6),
    "signed-urls.log": (5, 5, 2_500_000, 2_500_000, 5),
    "squid-stripped-query.log": (4, 1, 16_000, 10_000, 1),
    "traefik.jsonl": (4, 4, 4_000, 4_000, 1),
    "twitter.csv": (4, 2, 11_800, 11_800, 2),
    "uncacheable.json": (5, 1, 4_000, 4_000, 5),
    "vhost-cloudflare.json": HOSTS,
    "vhost-cloudfront.log": HOSTS,
    "vhost.log": HOSTS,
    "wiki-text.tsv": TRACE,
}
WARNINGS = {"squid-stripped-query.log": "Squid removed the queries", "traefik.jsonl": "one client"}
LINE = '192.0.2.{0} - - [01/Feb/2024:10:00:{0:02} +0000] "GET /{1} HTTP/1.1" 200 100\n'


def counts(log):
    return tuple(log[key] for key in ("requests", "objects", "bytes", "logged_bytes", "clients"))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files, mode="w"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode, format=tarfile.GNU_FORMAT) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def replayed(cdn, path, **keys):
    """The requests that a run would make."""
    keys = {"workload.file": path, **{f"workload.{key}": value for key, value in keys.items()}}
    cdn("generate", "trace", *overrides(keys), "--out", "requests.jsonl", "--force")
    return list(map(json.loads, (cdn.folder / "requests.jsonl").read_text().splitlines()))


@pytest.mark.parametrize("path", sorted(LOGS.iterdir()), ids=lambda path: path.name)
def test_a_vendors_log_is_read_unaided(cdn, path):
    log = cdn.json("inspect", "trace", path)
    assert counts(log) == COUNTS.get(path.name, USUAL)
    assert {"time", "url", "size"} <= log["fields"].keys()
    if path.name in WARNINGS:
        assert WARNINGS[path.name] in " ".join(log["warnings"])
    else:
        assert log["warnings"] == []


@pytest.mark.parametrize("name", ["compose.log", "xff-first.log", "xff-last.log", "alb.log"])
def test_the_real_clients_choose_the_groups(cdn, name):
    plain = cdn.write("plain.log", "".join(LINE.format(n, "a") for n in (1, 2, 3, 6)))
    groups = [
        [row["client"] for row in replayed(cdn, path, group_by="client")]
        for path in (LOGS / name, plain)
    ]
    assert groups[0] == groups[1] and len(set(groups[0])) > 1


def test_inspect_shows_the_fields_and_takes_the_start_for_the_time(cdn):
    log = cdn.json("inspect", "trace", LOGS / "traefik.jsonl")
    assert (log["start"], log["fields"]["time"]) == ("2024-02-01T10:00:01Z", "StartUTC")
    assert "time" in log["unused_fields"]
    shown = cdn("inspect", "trace", LOGS / "traefik.jsonl")
    assert "StartUTC" in shown.stdout and "Duration" in shown.stdout
    assert "warning: all requests have the one client" in shown.stderr


def test_a_crawl_matches_a_log_of_several_hosts(cdn):
    site = cdn.write("links.txt", "https://www.example.org/ https://shop.example.org/\n")
    placed = cdn.place(TINY, {"workload.file": LOGS / "vhost.log", "site.file": site})
    assert not any("not in the log" in note for note in placed.printed["notes"])


def test_queries_can_be_ignored(cdn):
    path = LOGS / "signed-urls.log"
    assert "5 objects would be 1" in cdn("inspect", "trace", path).stderr
    assert cdn.json("inspect", "trace", path, "--query", "ignore")["objects"] == 1
    assert {row["url"] for row in replayed(cdn, path, query="ignore")} == {"/seg1.ts"}


def test_ranges_are_kept_in_the_requests(cdn):
    rows = replayed(cdn, LOGS / "range-cloudfront.log")
    assert [row["range"] for row in rows] == [
        f"{start}-{start + 1_999_999}" for start in range(0, 8_000_000, 2_000_000)
    ]


def test_what_is_uncacheable_passes_through_a_replay(cdn):
    result = cdn.json("replay", LOGS / "uncacheable.json", "--capacity", "100%")
    assert {row["misses"] for row in result["runs"] + result["references"]} == {5}


@pytest.mark.parametrize(
    "keys",
    [
        {"cdn.outsourcing": "cooperative-push"},
        {"cdn.outsourcing": "cooperative-pull"},
        {"cdn.outsourcing": "uncooperative-pull", "fidelity.level": "flow"},
    ],
)
def test_what_is_uncacheable_passes_through_a_run(cdn, keys):
    # The first and the last two bypass the cache, and those two come at once.
    marks = [(0, "BYPASS"), (1, "MISS"), (2, "HIT"), (3, "BYPASS"), (3, "BYPASS")]
    rows = "".join(f"{time},7,/a,200,800,{mark}\n" for time, mark in marks)
    log = cdn.write("mixed.csv", "time,client,url,status,size,cache_status\n" + rows)
    keys = {**keys, "cdn.capacity": "100%", "workload.spread": False}
    run = cdn.run(TINY, {**keys, "workload.file": log})
    hits = run.column("SELECT hit FROM requests ORDER BY id")
    assert hits == [0, keys["cdn.outsourcing"].endswith("push"), 1, 0, 0]
    assert run.runs[0]["origin_bytes"] == 800 * hits.count(0)
    only = cdn.run(TINY, {**keys, "workload.file": LOGS / "uncacheable.json"})
    assert (only.runs[0]["hit_ratio"], only.runs[0]["origin_bytes"]) == (0, 4_000)


def test_a_servers_format_as_a_flag_and_as_a_key(cdn):
    text = '$status $host [$time_local] "$request" $remote_addr $body_bytes_sent'
    path = cdn.write("own.log", '200 a.example [01/Feb/2024:10:00:00 +0000] "GET /a" 10.0.0.1 70\n')
    assert "--log-format" in cdn.refuses("inspect", "trace", path)
    assert cdn.json("inspect", "trace", path, "--log-format", text)["bytes"] == 70
    assert replayed(cdn, path, log_format=text)[0]["size"] == 70


def test_dates_and_numbers_as_spreadsheets_save_them(cdn):
    def inspect(name, *flags):
        return cdn.json("inspect", "trace", MAPS / name, *flags)

    assert inspect("log-thousands.csv")["bytes"] == 16_500
    assert inspect("log-day-first.csv")["duration_s"] == 86_400
    assert "spreadsheet's dates" in inspect("log-serial-dates.csv")["warnings"][0]
    assert inspect("log-serial-dates.csv", "--time-unit", "d")["duration_s"] == 172_800
    path = cdn.write("unsettled.csv", "time,url,size\n01/02/2024 10:00,/a,1\n")
    assert "--date-order" in cdn.refuses("inspect", "trace", path)
    start = cdn.json("inspect", "trace", path, "--date-order", "month-first")["start"]
    assert start == "2024-01-02T10:00:00Z"


def test_a_folder_or_an_archive_gives_the_requests_of_its_files(cdn):
    # The files overlap in time, and the later ones start earlier.
    parts = [[LINE.format(n, n % 7) for n in range(9 - k, 60, 10)] for k in range(9)]
    files = {f"day/{k}.log.gz": gzip.compress("".join(p).encode()) for k, p in enumerate(parts)}
    whole = replayed(cdn, cdn.write("whole.log", "".join(sum(parts, []))))
    files["error.log"] = b"2024/02/01 10:00:00 [error] 31#31: open() failed\n"
    files[".DS_Store"] = b"\0\1"
    for name, content in files.items():
        cdn.write(f"logs/{name}", content)
    packed = [zipped(files), tarred(files, "w:xz"), tarred({"inner.zip": zipped(files)})]
    for path in ["logs", *(cdn.write(f"packed-{n}", content) for n, content in enumerate(packed))]:
        assert replayed(cdn, path) == whole
        (warning,) = cdn.json("inspect", "trace", path)["warnings"]
        assert "error.log was left out" in warning
    result = cdn.place(TINY.replace("requests = 60", 'file = "logs"'))
    assert any("54 distinct clients" in note for note in result.printed["notes"])


def test_archives_that_are_cut_nested_or_inflated_are_refused(cdn):
    def refusal(content):
        return cdn.refuses("inspect", "trace", cdn.write("archive", content))

    files = {"a.log": LINE.format(1, "a").encode(), "b.log": LINE.format(2, "b").encode()}
    stored = zipped(files, zipfile.ZIP_STORED)
    assert "cut short" in refusal(tarred(files)[:1024])
    assert "cut short" in refusal(tarred(files, "w:gz")[:-4])
    assert "cut short" in refusal(stored[: stored.index(b"PK\3\4", 1)])
    assert "damaged" in refusal(stored.replace(b"GET /a", b"GET /c"))
    assert "limit of 3" in refusal(zipped({"1": zipped({"2": zipped({"3": stored})})}))
    blanks = gzip.compress((b"\n" + b"#" * 999) * 1000) * 120
    assert "250 times" in refusal(zipped({"a.log.gz": gzip.compress(files["a.log"]) + blanks}))
    assert "workbook" in refusal(zipped({"[Content_Types].xml": b"<Types/>"}))
    assert "several files" in cdn.refuses("inspect", "topology", cdn.write("two.zip", stored))
    one = cdn.write("one.zip", zipped({"map.gml": (MAPS / "zoo-speed-in-label.gml").read_bytes()}))
    assert cdn.json("inspect", "topology", one)["links"] == 1


def test_a_file_named_twice_is_refused(cdn):
    path = cdn.write("logs/a.log", LINE.format(1, "a"))
    (cdn.folder / "link").symlink_to(path)
    for other in (path, "link", "logs"):
        assert "named twice" in cdn.refuses("inspect", "trace", path, other)


def test_libcachesims_sample_gives_its_counts_and_misses(cdn, data):
    path = data / "log" / "cloudPhysicsIO.oracleGeneral.bin"
    log = cdn.json("inspect", "trace", path)
    assert (log["requests"], log["objects"], log["bytes"]) == (113_872, 48_974, 4_368_040_448)
    result = cdn.json("replay", path, "--policy", "lru", "--capacity", "128MiB,1GiB")
    assert [run["misses"] for run in result["runs"]] == [93_374, 71_704]


@pytest.mark.parametrize(
    "name, nodes, links, delays, rates",
    [
        ("cch-external-first.cch", 2, 1, None, None),
        ("links-tab-aligned.txt", 3, 2, (0.007, 0.009), (10e6, 20e6)),
        ("links-unused-columns.csv", 3, 2, (0.004, 0.006), (10e6, 20e6)),
        ("ndnsim-tabs.txt", 3, 2, (0.007, 0.009), (20e6, 30e6)),
        ("networkx-edgelist-2attrs.txt", 3, 2, None, None),
        ("node-link-one-line.json", 2, 1, None, None),
        ("plane-coordinates-dist.gml", 2, 1, (0.0025, 0.0025), None),
        ("sndlib-native.txt", 2, 1, None, (155e6, 155e6)),
        ("zoo-speed-in-label.gml", 2, 1, None, (2488.32e6, 2488.32e6)),
    ],
)
def test_another_tools_map(cdn, name, nodes, links, delays, rates):
    found = cdn.json("inspect", "topology", MAPS / name)
    assert (found["nodes"], found["links"]) == (nodes, links)
    for key, expected in (("delay_s", delays), ("rate_bps", rates)):
        if expected:
            assert (found[f"min_{key}"], found[f"max_{key}"]) == pytest.approx(expected)


def test_yeds_labels_name_the_routers(cdn):
    cdn("generate", "topology", MAPS / "yed-labels.graphml", "--out", "map.dot")
    assert all(name in (cdn.folder / "map.dot").read_text() for name in ("Ayr", "Ely"))


@pytest.mark.parametrize(
    "name, pages, links",
    [
        ("adjacency-matrix.txt", 4, 8),
        ("crawler-target-filled.csv", 3, 3),
        ("site-header-unknown.csv", 3, 2),
        ("site.graphml", 2, 1),
    ],
)
def test_another_tools_site(cdn, name, pages, links):
    site = cdn.json("inspect", "site", MAPS / name)
    assert (site["pages"], site["links"]) == (pages, links)


@pytest.mark.parametrize(
    "header, end, tail", [(",A,B,C", "", ""), (",a,b,c", ",", ""), (",a,b,c", "", ",,,\n")]
)
def test_a_matrix_as_a_spreadsheet_saves_it(cdn, header, end, tail):
    rows = "".join(f"{row}{end}\n" for row in (header, "a,0,1,", "b,0,0,1", "c,1,0,0"))
    site = cdn.json("inspect", "site", cdn.write("links.csv", rows + tail))
    assert (site["format"], site["pages"], site["links"]) == ("adjacency-matrix", 3, 3)


def test_a_catalogues_popularity_is_used_or_pointed_out(cdn):
    keys = {"site.catalogue": MAPS / "catalogue-views.csv", "workload.requests": 1000}
    cdn("generate", "trace", *overrides(keys), "--out", "trace.csv")
    assert (cdn.folder / "trace.csv").read_text().count(",/c,") > 990
    other = cdn.write("other.csv", "url,size,Unique clicks\n/a,1000,1\n/b,1000,9\n")
    placed = cdn.place(TINY, {"site.catalogue": other, "cdn.capacity": "1kB"})
    (warning,) = placed.printed["warnings"]
    assert "'Unique clicks' looks like a popularity" in warning


def test_embedded_objects_keep_the_model_of_sizes_beside_a_catalogue(cdn):
    keys = {"site.catalogue": cdn.write("objects.csv", "url,size\n/a,1000\n/b,1000\n")}
    note = "site.sizes has no effect"
    assert note in " ".join(cdn.place(TINY, keys).printed["notes"])
    keys |= {"site.embedded": 2, "site.embedded_size": 1000, "fidelity.level": "flow"}
    results = cdn.run(TINY, {**keys, "placement.policies": "none"})
    assert note not in " ".join(results.printed["notes"])
    assert results.column("SELECT DISTINCT bytes FROM requests") == [1000]


def test_a_bare_fraction_is_a_share_and_a_useless_capacity_is_a_warning(cdn):
    scenario = MAPS / "capacity-fraction.toml"
    costs = [cdn.place(scenario, keys).runs[0]["cost"] for keys in ({}, {"cdn.capacity": "20%"})]
    assert costs[0] == costs[1]
    assert "holds no object" in cdn.place(scenario, {"cdn.capacity": 2}).printed["warnings"][0]
    replay = ["replay", MAPS / "capacity-fraction.csv", "--policy", "lru", "--capacity"]
    assert cdn.json(*replay, "0.9") == cdn.json(*replay, "90%")
    assert "holds no object" in cdn(*replay, "2").stderr


def test_a_placement_file_holds_no_formula_and_reads_back(cdn):
    listed = (MAPS / "formula-url.csv").read_text() + "'=2+2,1000\n@x,1000\n'plain,1000\n"
    keys = {"site.catalogue": cdn.write("objects.csv", listed), "cdn.capacity": "100%"}
    placed = cdn.place(TINY, keys)
    (path,) = placed.folder.glob("runs/*/placement.csv")
    rows = list(csv.reader(path.read_text().splitlines()))[2:]
    assert {url for _, url in rows} == {"'=2+2", "''=2+2", "'@x", "'plain", "/a"}
    loaded = cdn.place(TINY, {**keys, "placement.policies": "file", "placement.file": path})
    copies = "SELECT node, object FROM placements"
    assert loaded.query(copies) == placed.query(copies)
