# SPDX-License-Identifier: GPL-2.0-only
"""The multicast command, checked against sets of URLs."""

import collections
import gzip
import random
import re

import pytest


def write_lists(cdn, profiles):
    names = [f"{index}.txt" for index in range(len(profiles))]
    for name, urls in zip(names, profiles):
        cdn.write(name, "".join(f"{url}\n" for url in sorted(urls)))
    return names


@pytest.fixture
def profiles():
    draw = random.Random(1)
    return [{f"/page/{int(draw.random() ** 2 * 400)}" for _ in range(150)} for _ in range(4)]


@pytest.mark.parametrize("policy", ["best", "elimination"])
def test_each_subscriber_gets_its_own_quality(cdn, profiles, policy):
    names = write_lists(cdn, profiles)
    result = cdn.json("multicast", *names, "--quality", "0.5,75%,0.1,1", "--policy", policy)
    selected = set(result["selected"])
    assert result["lower_bound"] <= len(selected) == len(result["selected"]) == result["size"]
    assert result["coverage"] == [len(urls & selected) / len(urls) for urls in profiles]
    assert all(got >= wanted for got, wanted in zip(result["coverage"], [0.5, 0.75, 0.1, 1]))
    assert result["compression_ratio"] == len(set().union(*profiles)) / len(selected)


def test_usage_pricing_promises_resemblance(cdn, profiles):
    names = write_lists(cdn, profiles)
    result = cdn.json("multicast", *names, "--quality", 0.35, "--pricing", "usage", "--resemblance")
    selected = set(result["selected"])
    assert result["feasible"]
    assert min(len(urls & selected) / len(urls | selected) for urls in profiles) >= 0.35
    first, second = profiles[:2]
    assert result["resemblance"][0]["resemblance"] == len(first & second) / len(first | second)


def test_a_quality_out_of_reach_is_explained(cdn):
    names = write_lists(cdn, [{"/a", "/b"}, {"/c", "/d"}, {"/a", "/b", "/c", "/d"}])
    arguments = ["multicast", *names, "--quality", 0.8, "--pricing", "usage"]
    result = cdn.json(*arguments)
    assert not result["feasible"] and result["proven_out_of_reach"]
    assert result["best_quality"] == 0.5 and result["unsatisfied"] == ["0.txt", "1.txt"]
    assert re.search(r"out of reach.*0\.5.*'0.txt', '1.txt'", cdn(*arguments).stderr)


def test_requests_and_bytes_change_the_choice(cdn):
    cdn.write("top.csv", "URL;Requests;Size\n/film;6;1MB\n/a;3;1kB\n/b;3;2kB\n/c;1;3kB\n")

    def choose(*options):
        return set(cdn.json("multicast", "top.csv", "--quality", 0.45, *options)["selected"])

    assert choose("--weighted") == {"/film"}
    assert choose("--weighted", "--cost", "bytes") == {"/a", "/b"}
    assert choose("--top", 2, "--cost", "bytes") == {"/a"}


def test_a_log_gives_its_most_requested_urls(cdn, data):
    log = data / "log" / "nasa-aug95.log"
    pattern = re.compile(r'"GET (\S+)[^"]*" (?:200|206|304) ')
    counts = collections.Counter(pattern.findall(log.read_text(encoding="latin-1")))
    result = cdn.json("multicast", log, "--top", 10, "--quality", 1)
    assert set(result["selected"]) == {url for url, _ in counts.most_common(10)}


def test_a_list_reads_the_same_however_it_was_saved(cdn):
    saved = [
        "/a\n/é\n/a?x=1,2\n".encode(),
        'URL\r\n /a \r\n\r\n/é\r\n# note\r\n"/a?x=1,2"\r\n/a'.encode("utf-16"),
        gzip.compress("/a\n/é\n/a?x=1,2\n".encode("latin-1")),
    ]
    for content in saved:
        result = cdn.json("multicast", cdn.write("list", content), "--quality", 1)
        assert result["selected"] == ["/a", "/é", "/a?x=1,2"]


def test_the_frontier_rises_in_size_quality_and_price(cdn):
    result = cdn.json(
        *"multicast --generate gaussian --subscribers 3 --objects 500 --draws 200".split(),
        *"--quality 0.5 --frontier 10 --equipment-fee 7 --unit-price 0.5".split(),
    )
    offers = [offer for offer in result["frontier"] if offer["subscriber"] == "subscriber:2"]
    assert offers[-1]["quality"] == 1 and len(offers) > 5
    for cheaper, dearer in zip(offers, offers[1:]):
        assert cheaper["size"] < dearer["size"] and cheaper["quality"] < dearer["quality"]
    assert all(offer["price"] == 7 + offer["size"] / 2 for offer in offers)


@pytest.mark.parametrize(
    "content, options, message",
    [
        ("\n", [], "list: the profile has no URL"),
        ("/a\n12 /b\n", [], "list:2: '12 /b' is not one URL"),
        ("url,requests\n/a,1.5\n", [], "list:2"),
        ("/a\n", ["--cost", "bytes"], "the size of '/a'"),
        ("/a\n", ["--quality", "0.5"], "2 values for 1 subscribers"),
        ("/a\n", ["--policy", "bset"], "did you mean 'best'"),
        ("/a\n", ["--generate", "zipf"], "either profile files or --generate"),
    ],
)
def test_bad_input_is_named(cdn, content, options, message):
    cdn.write("list", content)
    assert message in cdn.refuses("multicast", "list", "--quality", 0.5, *options)
