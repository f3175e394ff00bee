# SPDX-License-Identifier: GPL-2.0-only
"""Satellite delivery in scenarios."""

import math
import subprocess

import pytest
from conftest import EXAMPLES, needs

# Every object is one block of 10 source packets, sent with 1 repair packet.
SCENARIO = """
topology = { model = "tree", levels = 3, arity = 2 }
site = { model = "catalogue", pages = 150, sizes = "fixed", size = 1000 }
workload = { requests = 300, rate = 5 }
updates.lifetime = "30s"
client.keep_alive = true
placement.policies = ["none"]
satellite = { scheme = "periodic", period = "10s", symbol_size = 100 }

[cdn]
surrogates = 3
client_groups = 6
outsourcing = "uncooperative-pull"
redirection = "ideal"
capacity = "100%"
"""
PROMISES = "SELECT * FROM satellite_deliveries WHERE finished AND profile_objects > 0"


def total(rows, column):
    return sum(row[column] for row in rows)


@pytest.fixture(scope="module")
def lossless(module_cdn):
    return module_cdn.run(SCENARIO, {"satellite.pcap": True, "satellite.quality": [0.5, 0.75, 1]})


def test_without_loss_each_subscriber_gets_what_it_was_promised(lossless):
    rows = lossless.query(PROMISES)
    assert len(rows) >= 3 * 4
    for row in rows:
        quality = [0.5, 0.75, 1][int(row["node"][-1])]
        assert row["delivered_coverage"] == row["promised_coverage"] >= quality
        assert row["repair_bytes"] == row["lost_blocks"] == row["malformed"] == 0
        objects = round(row["promised_coverage"] * row["profile_objects"])
        assert row["useful_bytes"] == objects * 11 * 100
    assert lossless.runs[0]["open_sockets"] == 0


def test_every_subscriber_receives_and_pays_for_the_whole_broadcast(lossless):
    sent = lossless.query("SELECT * FROM satellite_broadcasts")
    sent_objects = {row["period"]: row["sent_objects"] for row in sent}
    rows = lossless.query(PROMISES)
    assert total(rows, "discarded_bytes") > 0
    for row in rows:
        received = row["useful_bytes"] + row["discarded_bytes"]
        assert received == sent_objects[row["period"]] * 11 * 100
        assert row["subscription_charge"] == 1
        assert row["usage_charge"] == pytest.approx(10 * received / 1e9)


@needs("tshark")
def test_tshark_dissects_the_broadcast(lossless):
    (capture,) = lossless.folder.rglob("satellite-uplink.pcap")
    fields = ["rmt-lct.tsi", "rmt-lct.toi64", "rmt-fec.sbl", "rmt-fec.esi", "ip.len"]
    fields += ["rmt-fec.fti.transfer_length", "rmt-lct.flags.close_object", "_ws.expert"]
    command = ["tshark", "-r", capture, "-d", "udp.port==4001,alc", "-Y", "rmt-lct.tsi == 1"]
    command += ["-c", "2000", "-T", "fields", *(f"-e{field}" for field in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    packets = [line.split("\t") for line in lines]

    (sent,) = lossless.query("SELECT * FROM satellite_broadcasts WHERE period = 1")
    assert len({packet[1] for packet in packets}) == sent["sent_objects"] > 0
    assert sum(int(packet[4]) for packet in packets) == sent["air_bytes"]
    for index, (_, _, block_length, symbol, _, size, closes, complaint) in enumerate(packets):
        assert (block_length, int(symbol, 0), size, complaint) == ("10", index % 11, "1000", "")
        assert (closes in ("1", "True")) == (index % 11 == 10)


def test_at_5_percent_loss_coverage_holds_and_lost_blocks_are_binomial(cdn):
    rows = cdn.run(SCENARIO, {"satellite.loss": "5%", "workload.requests": 800}).query(PROMISES)
    assert all(row["delivered_coverage"] == row["promised_coverage"] >= 0.75 for row in rows)
    assert total(rows, "repair_bytes") > 0
    expected = 1 - 0.95**11 - 11 * 0.05 * 0.95**10
    blocks = total(rows, "blocks")
    error = math.sqrt(expected * (1 - expected) / blocks)
    assert error < 0.007
    assert total(rows, "lost_blocks") / blocks == pytest.approx(expected, abs=3 * error)


def test_bursts_lose_as_many_packets_in_fewer_blocks(cdn):
    results = cdn.run(SCENARIO, {"satellite.loss": "20%", "satellite.burst": 10})
    rows = results.query(PROMISES)
    periods = {row["period"] for row in rows}
    sent = results.query("SELECT * FROM satellite_broadcasts")
    sent_bytes = sum(row["sent_objects"] for row in sent if row["period"] in periods) * 11 * 100
    received = total(rows, "useful_bytes") + total(rows, "discarded_bytes")
    assert received / (3 * sent_bytes) == pytest.approx(0.8, abs=0.03)
    independent = 1 - 0.8**11 - 11 * 0.2 * 0.8**10
    assert total(rows, "lost_blocks") / total(rows, "blocks") < 0.6 * independent


def test_full_and_express_forwarding_deliver_the_same(cdn):
    def deliveries(forwarding):
        settings = {"topology.forwarding": forwarding, "workload.requests": 200}
        return cdn.run(SCENARIO, {**settings, "satellite.loss": "5%"}).query(PROMISES)

    assert deliveries("full") == deliveries("express") != []


def test_a_selection_too_large_for_its_period_is_reported(cdn):
    results = cdn.run(SCENARIO, {"satellite.rate": "10kbps", "workload.requests": 200})
    assert any("did not fit" in text for text in results.column("SELECT message FROM warnings"))
    for row in results.query("SELECT * FROM satellite_broadcasts WHERE finished"):
        assert row["sent_objects"] + row["overflow_objects"] == row["selected_objects"]
        assert row["air_bytes"] * 8 <= 10e3 * 10
    assert results.runs[0]["delivered_coverage"] < results.runs[0]["promised_coverage"]


def test_a_satellite_needs_caches(cdn):
    scenario = cdn.write("push.toml", 'satellite.scheme = "periodic"\n')
    assert "push.toml:1: satellite.scheme" in cdn.refuses("run", scenario)


def test_qualities_must_match_the_surrogates(cdn):
    scenario = cdn.write("three.toml", SCENARIO)
    assert "2 values for 3" in cdn.refuses("run", scenario, "--set", "satellite.quality=[0.5, 1]")


def test_both_schemes_of_the_example_beat_no_satellite(cdn):
    settings = {"workload.requests": 900, "workload.warm_up": "1min", "site.size": "1kB"}
    plain, *schemes = cdn.run(EXAMPLES / "satellite.toml", settings).runs
    assert len(schemes) == 2
    for run in schemes:
        assert run["hit_ratio"] > plain["hit_ratio"]
        assert run["mean_response_s"] < plain["mean_response_s"]
        assert run["satellite_saved_bytes"] > 0


def test_the_distributor_sends_the_certificate_of_the_scenario(cdn):
    def sent(size):
        keys = {"workload.requests": 80, "cdn.tls": "1.3", "cdn.tls_certificate": size}
        return cdn.run(SCENARIO, keys).value("SELECT bytes FROM links WHERE source = 'redirector'")

    # Each of the three subscribers makes a full handshake.
    assert sent(9000) - sent(1000) >= 3 * 7500
