# SPDX-License-Identifier: GPL-2.0-only
"""The replay command."""

import pytest

TRACE = "1 a 10\n2 b 10\n3 c 10\n4 a 10\n5 b 10\n6 d 30\n7 c 10\n"


def test_miss_ratios_on_the_nasa_log_are_libcachesims(cdn, data):
    result = cdn.json("replay", data / "log/nasa-aug95.log", "--capacity", "4MB")
    ratios = {run["policy"]: run["misses"] / run["requests"] for run in result["runs"]}
    assert [round(ratios[name], 4) for name in ("lru", "fifo", "sieve")] == [0.3203, 0.3833, 0.2460]
    assert ratios["gdsf"] == pytest.approx(0.1460, abs=0.01)
    assert ratios["s3-fifo"] == pytest.approx(0.2115, abs=0.01)
    assert result["references"][-1]["misses"] == 1510


def test_lists_of_policies_and_capacities_with_their_references(cdn):
    trace = cdn.write("trace.txt", TRACE)
    policies = "lru,fifo[MaxObjectSize=9]"
    result = cdn.json("replay", trace, "--policy", policies, "--capacity", "20,100%")
    rows = [
        (row["policy"], row["capacity"], row["misses"], row["missed_bytes"])
        for row in result["runs"] + result["references"]
    ]
    assert rows == [
        ("lru", 20, 7, 90),
        ("fifo[MaxObjectSize=9]", 20, 7, 90),
        ("lru", 60, 4, 60),
        ("fifo[MaxObjectSize=9]", 60, 7, 90),
        ("belady", 20, 5, 70),
        ("belady", 60, 4, 60),
        ("compulsory", None, 4, 60),
    ]


def test_mistakes_are_named_before_the_trace_is_read(cdn):
    assert "'sieve'" in cdn.refuses("replay", "absent.log", "--policy", "seive")
    assert "4XB" in cdn.refuses("replay", "absent.log", "--capacity", "4XB")
    assert "--capacity: the list is empty" in cdn.refuses("replay", "absent.log", "--capacity", ",")
