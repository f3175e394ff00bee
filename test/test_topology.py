# SPDX-License-Identifier: GPL-2.0-only
"""inspect topology and generate topology."""

import gzip
import xml.etree.ElementTree as ElementTree

import pytest
from conftest import documented_samples, overrides

LINKS = "from,to,delay,rate\nA,B,2ms,1Gbps\nB,C,4ms,100Mbps\nX,Y,1ms,1Gbps\n"


def generate(cdn, settings, name="net.graphml"):
    cdn("generate", "topology", "--out", name, "--force", *overrides(settings))
    return cdn.json("inspect", "topology", name)


def test_inspect_counts_the_whole_map_and_reports_what_is_left_out(cdn):
    cdn.write("links.csv.gz", gzip.compress(LINKS.encode("utf-16")))
    found = cdn.json("inspect", "topology", "links.csv.gz")
    assert (found["nodes"], found["links"], found["components"]) == (5, 3, 2)
    assert found["mean_hops"] == pytest.approx((1 + 1 + 2 + 1) / 4)
    assert (found["max_delay_s"], found["min_rate_bps"]) == (0.004, 1e8)
    assert "with 3 of 5 routers" in cdn("inspect", "topology", "links.csv.gz").stdout


def test_each_sample_in_the_manual_is_recognised_as_its_format(cdn):
    samples = documented_samples("Topologies")
    assert len(samples) == 15
    for name, text in samples:
        found = cdn.json("inspect", "topology", cdn.write("sample", text))
        assert (found["format"], found["components"]) == (name, 1) and found["links"] > 0


def test_keys_override_the_file(cdn):
    cdn.write("links.csv", LINKS)
    cdn.write("study.toml", '[topology]\nfile = "links.csv"\nlink_rate = "7Mbps"\narity = 3\n')
    found = cdn.json("inspect", "topology", "study.toml", "--set", "topology.link_delay=9ms")
    assert found["max_rate_bps"] == 7e6 and found["min_delay_s"] == 0.009
    assert any("without effect" in note and "topology.arity" in note for note in found["notes"])


def test_a_file_and_a_model_replace_each_other_only_from_the_command_line(cdn):
    cdn.write("links.csv", LINKS)
    cdn.write("tree.toml", '[topology]\nmodel = "tree"\n')
    found = cdn.json("inspect", "topology", "tree.toml", "--set", "topology.file=links.csv")
    assert found["format"] == "csv"
    cdn.write("both.toml", '[topology]\nmodel = "tree"\nfile = "links.csv"\n')
    assert "not both" in cdn.refuses("inspect", "topology", "both.toml")


def test_the_format_can_be_forced(cdn):
    cdn.write("map.txt", "ts 1\n1 2\n")
    assert "map.txt:2" in cdn.refuses("inspect", "topology", "map.txt")
    assert cdn.json("inspect", "topology", "map.txt", "--format", "edge-list")["links"] == 2


@pytest.mark.parametrize(
    "model, keys, nodes, links",
    [
        ("transit-stub", {"transit_domains": 6, "stubs": 4, "stub_routers": 5}, 1008, None),
        ("waxman", {"routers": 150}, 150, None),
        ("tree", {"levels": 4, "arity": 3, "router_above_root": True}, 41, 40),
        ("brite-waxman", {"routers": 90, "links_per_router": 3}, 90, 270),
        ("barabasi-albert", {"routers": 90, "node_placement": "heavy-tailed"}, 90, 177),
        ("glp", {"routers": 90, "glp_link_chance": 0, "links_per_router": 1}, 90, 89),
        ("top-down", {"domains": 8, "domain_routers": 10, "border_degree": 3}, 80, 176),
        ("bottom-up", {"routers": 90, "domains": 5, "router_model": "barabasi-albert"}, 90, 177),
    ],
)
def test_every_model_has_the_size_asked_for(cdn, model, keys, nodes, links):
    found = generate(cdn, {f"topology.{k}": v for k, v in {"model": model, **keys}.items()})
    assert (found["nodes"], found["components"]) == (nodes, 1)
    assert links in (None, found["links"])


def test_rates_of_brite_models(cdn):
    keys = {"model": "top-down", "rates": "uniform", "inter_domain_rate": "40Gbps"}
    found = generate(cdn, {f"topology.{key}": value for key, value in keys.items()})
    assert found["max_rate_bps"] == 4e10
    assert found["min_rate_bps"] == pytest.approx(1e9, rel=0.05)
    assert found["median_rate_bps"] == pytest.approx(5.5e9, rel=0.1)


def test_the_seed_fixes_the_network_in_every_format(cdn):
    hops = {generate(cdn, {}, name)["mean_hops"] for name in ("a.brite", "a.alt", "a.graphml")}
    assert len(hops) == 1
    assert generate(cdn, {"seed": 2})["mean_hops"] not in hops


def test_names_stay_text(cdn):
    cdn.write("links.csv", 'from,to\n"</data> & ""x""\\",B\n')
    cdn("generate", "topology", "links.csv", "--out", "net.graphml")
    tree = ElementTree.parse(cdn.folder / "net.graphml")
    assert [item.text for item in tree.findall(".//*[@key='label']")] == ['</data> & "x"\\', "B"]
    cdn("generate", "topology", "links.csv", "--out", "net.dot")
    drawing = (cdn.folder / "net.dot").read_text()
    assert r'0 [label="</data> &amp; \"x\"\\"]' in drawing and "0 -- 1" in drawing


def test_nothing_is_overwritten_or_left_half_written(cdn):
    kept = cdn.write("net.brite", "mine")
    assert "--force" in cdn.refuses("generate", "topology", "--out", kept)
    cdn.write("cut.brite", "Topology: ( 2 Nodes, 1 Edges )\nNodes: ( 2 )\n")
    message = cdn.refuses("generate", "topology", "cut.brite", "--out", kept, "--force")
    assert "cut.brite:2" in message and "cut short" in message
    assert kept.read_text() == "mine"
    assert "--format" in cdn.refuses("generate", "topology", "--out", "net.xyz")


@pytest.mark.parametrize(
    "name, row",
    [("as19971221.txt", (3184, 1423, 3.76, 4.34)), ("as19990111.txt", (549, 136, 3.40, 4.18))],
)
def test_table_1_of_kangasharju_roberts_and_ross(cdn, data, name, row):
    found = cdn.json("inspect", "topology", data / "topology" / name)
    nodes, leaves = found["nodes"], found["loopless_leaves"]
    # Their means include each node's distance to itself.
    hops = found["mean_hops"] * (nodes - 1) / nodes
    leaf_hops = found["loopless_leaf_mean_hops"] * (leaves - 1) / leaves
    assert (nodes, leaves, round(hops, 2), round(leaf_hops, 2)) == row
