# SPDX-License-Identifier: GPL-2.0-only
"""Networks of places, where a log's clients are on them, and what a month costs."""

import csv
import ipaddress
import math
import statistics
import struct
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

PLACES = """name,lat,lon,population
Berlin,52.52,13.40,3
Munich,48.14,11.58,1
Chicago,41.88,-87.63,2
Seattle,47.61,-122.33,1
Tokyo,35.69,139.69,1
"""
CITIES = ["Berlin", "Munich", "Chicago", "Seattle", "Tokyo"]
SCENARIO = """
[topology]
file = "places.csv"
[fidelity]
level = "flow"
[cdn]
origin_sites = ["Chicago"]
surrogate_sites = ["Berlin", "Tokyo"]
outsourcing = "uncooperative-pull"
capacity = "1MB"
"""
SYNTHETIC = {"site.pages": 100, "site.sizes": "fixed", "workload.requests": 800}
MONTH_S = 730 * 3600


def great_circle_km(one, other):
    (lat1, lon1), (lat2, lon2) = (map(math.radians, place) for place in (one, other))
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon1 - lon2) / 2) ** 2
    return 12742 * math.asin(math.sqrt(math.sin((lat1 - lat2) / 2) ** 2 + across))


def round_trips_ms(cdn, source):
    """By pair of names, from the network as `generate topology` writes it."""
    cdn("generate", "topology", source, "--out", "net.graphml")
    root = ElementTree.parse(cdn.folder / "net.graphml")
    names = {node.get("id"): node[0].text for node in root.findall(".//{*}node")}
    return {
        frozenset(names[edge.get(end)] for end in ("source", "target")): 2000 * float(edge[0].text)
        for edge in root.findall(".//{*}edge")
    }


def test_places_are_linked_by_their_distance(cdn):
    trips = round_trips_ms(cdn, cdn.write("places.csv", PLACES))
    km = great_circle_km((52.52, 13.40), (35.69, 139.69))
    assert len(trips) == 10
    assert trips[frozenset(["Berlin", "Tokyo"])] == pytest.approx(14.7 + 0.0168 * km)


def test_round_trips_are_near_wondernetworks_pings(cdn, data):
    pings = data / "geo" / "pings-2020-07-19-2020-07-20-grouped.csv"
    if not pings.exists():
        pytest.skip(f"{pings} is absent")
    with open(pings.with_name("servers-2020-07-19.csv"), encoding="utf-8") as file:
        rows = [f"{s['id']},{s['latitude']},{s['longitude']}\n" for s in csv.DictReader(file)]
    trips = round_trips_ms(cdn, cdn.write("servers.csv", "name,lat,lon\n" + "".join(rows)))
    with open(pings) as file:
        pairs = [(frozenset([p["source"], p["destination"]]), p) for p in csv.DictReader(file)]
    errors = [abs(trips[ends] / float(p["avg"]) - 1) for ends, p in pairs if ends in trips]
    assert len(errors) > 50000 and statistics.median(errors) <= 0.2


@pytest.mark.parametrize("name, count", [("aws-edge-locations", 107), ("cloudflare-DC-Colos", 308)])
def test_real_lists_of_sites_are_networks(cdn, data, name, count):
    shown = cdn.json("inspect", "topology", data / "geo" / f"{name}.csv")
    assert (shown["format"], shown["nodes"], shown["max_hops"]) == ("places", count, 1)


@pytest.mark.parametrize(
    "text",
    [
        ",Paris,Rome,Oslo\nParis,0,28,40.5\nRome,32,0,90\nOslo,40.5,90,0\n",
        "Pings\nRTT (s);Paris;Rome;Oslo\nParis;-;0,03;0,0405\nRome;;-;0,09\nOslo;n/a;;-\n",
        "ms,PARIS,ROME,OSLO,\nParis,,,,\nRome,30,,,\nOslo,40.5,90,,\n",
        "source,destination,min,avg\nParis,Rome,1,30\nOslo,Paris,1,40.5\nOslo,Rome,1,90\n",
    ],
)
def test_measured_round_trips_are_kept_even_where_a_detour_is_shorter(cdn, text):
    pings = cdn.write("places.csv", text)
    assert sorted(round_trips_ms(cdn, pings).values()) == pytest.approx([30, 40.5, 90])
    keys = {"cdn.origin_sites": "Rome", "cdn.client_sites": "Oslo", "cdn.surrogates": 0}
    keys |= {"site.pages": 100, "site.sizes": "fixed", "site.size": "1kB", "workload.requests": 20}
    (run,) = cdn.run(SCENARIO, keys | {"cdn.redirection": "none"}).runs
    assert run["mean_response_s"] == pytest.approx(2 * 0.0904, rel=0.01)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("name,lat,lon\nA,1,2\nB,100,2\n", "places.csv:3: "),
        ("name,lat,lon\nA,1,\n", "decimal degrees"),
        (",A,B,C\nA,0,5,6\nB,5,0,7\n", "cut short"),
        ("from,to,rtt\nA,B,soon\n", "places.csv:2: "),
    ],
)
def test_a_bad_table_is_refused(cdn, text, cause):
    assert cause in cdn.refuses("inspect", "topology", cdn.write("places.csv", text))


def test_a_world_has_sites_by_city_and_clients_by_population(cdn):
    keys = {"topology.model": "world", "topology.cities": 8, "topology.countries": ["DE", "Japan"]}
    keys |= {"cdn.origin_sites": ["Portland, ME"], "cdn.surrogate_sites": ["München", "Tokyo"]}
    cdn.write("places.csv", PLACES)
    results = cdn.run(SCENARIO, SYNTHETIC | keys | {"workload.model": "zipf"})
    assert results.column("SELECT router FROM servers")[:3] == ["Portland, ME", "Munich", "Tokyo"]
    assert results.value("SELECT x FROM map_routers WHERE router = 'Portland, ME'") > -71
    regions = {row["region"]: row["completed"] for row in results.runs[0]["regions"]}
    assert set(regions) == {"Asia", "Europe"} and 1.4 < regions["Asia"] / regions["Europe"] < 2.6
    # Each client goes to the site on its own continent.
    assert results.column("SELECT requests FROM servers")[1:3] == [
        regions["Europe"],
        regions["Asia"],
    ]
    scenario = cdn.write("world.toml", '[topology]\nmodel = "world"\ncountries = ["Narnia"]\n')
    assert "world.toml:3" in cdn.refuses("run", scenario)


def test_k_median_counts_a_places_people_once_however_many_groups_it_has(cdn):
    cdn.write("places.csv", "name,lat,lon,population\nBerlin,52.52,13.40,2\nTokyo,35.69,139.69,3\n")
    keys = {"cdn.origin_sites": "Berlin", "cdn.surrogate_sites": "k-median", "cdn.surrogates": 1}
    keys |= {"cdn.client_groups": 3, "workload.requests": 20}  # two are in Berlin
    results = cdn.run(SCENARIO, SYNTHETIC | keys)
    assert results.value("SELECT router FROM servers WHERE node = 'surrogate:0'") == "Tokyo"


def maxmind_file(places):
    """A database of /8 networks, in the MaxMind DB format 2.0."""

    def encode(value):
        if isinstance(value, dict):
            pairs = [encode(key) + encode(item) for key, item in value.items()]
            return bytes([0xE0 + len(value)]) + b"".join(pairs)
        if isinstance(value, str):
            return bytes([0x40 + len(value)]) + value.encode()
        return value if isinstance(value, bytes) else b"\x68" + struct.pack(">d", value)

    records = [2 * node + bit + 1 for node in range(127) for bit in (0, 1)] + [255] * 256
    data = b""
    for first, place in places.items():
        records[254 + first] = 255 + 16 + len(data)
        data += encode(place)
    facts = {"node_count": b"\xc1\xff", "record_size": b"\xa1\x18", "ip_version": b"\xa1\x04"}
    facts |= {"database_type": "Test", "languages": b"\x00\x04", "description": {}}
    facts |= {"binary_format_major_version": b"\xa1\x02", "binary_format_minor_version": b"\xa0"}
    facts["build_epoch"] = b"\x04\x02" + struct.pack(">I", 1700000000)
    tree = b"".join(record.to_bytes(3, "big") for record in records)
    return tree + bytes(16) + data + b"\xab\xcd\xefMaxMind.com" + encode(facts)


def locate(cdn, rows, keys=None):
    """The city of each row of client, country, city and edge location; and the results."""
    cdn.write("places.csv", PLACES)
    lines = [f"{second},/a,100,200,{row}\n" for second, row in enumerate(rows)]
    cdn.write("a.csv", "time,url,size,status,client,country,city,edge_location\n" + "".join(lines))
    results = cdn.run(SCENARIO, {"workload.file": "a.csv", **(keys or {})})
    clients = results.column("SELECT client FROM requests ORDER BY id")
    return [CITIES[int(client.split(":")[1])] for client in clients], results


def test_the_finest_clue_that_agrees_with_the_country_places_a_client(cdn):
    expected = {
        "a.test,de,Augsburg,NRT57-P1": "Munich",
        "b.test,US,Vancouver,": "Seattle",  # not Canada's
        "c.test,,,ORD51-C2": "Chicago",
        "d.test,United States,,SEA": "Seattle",
        "e.test,JP,,FRA": "Tokyo",
    }
    cities, results = locate(cdn, expected)
    assert cities == list(expected.values())
    shares = "40% by the city field; 40% by the edge location; 20% by the country field"
    assert any(note.endswith(shares) for note in results.printed["notes"])


def test_other_clients_go_by_population_and_networks_stay_together(cdn):
    rows = [f"10.{n // 250}.{n % 250}.{host},,," for n in range(800) for host in (1, 2)]
    cities, results = locate(cdn, rows)
    assert cities[::2] == cities[1::2]
    counts = Counter(cities[::2])
    assert [counts[city] for city in CITIES] == pytest.approx([300, 100, 200, 100, 100], abs=40)
    assert "could not be located" in " ".join(results.printed["warnings"])


@pytest.mark.parametrize(
    "name, columns",
    [
        ("aws-edge-locations", ("code", "latitude", "longitude")),
        ("cloudflare-DC-Colos", ("colo", "lat", "lon")),
    ],
)
def test_the_edge_locations_of_two_cdns_are_found(cdn, data, name, columns):
    with open(data / "geo" / f"{name}.csv", encoding="utf-8") as file:
        sites = [[row[column] for column in columns] for row in csv.DictReader(file)]
    sites = [site for site in sites if site[1]]
    cdn.write("places.csv", "name,lat,lon,users\n" + "".join(",".join(s) + ",1\n" for s in sites))
    lines = [f"{second},/a,1,{site[0]}\n" for second, site in enumerate(sites)]
    cdn.write("a.csv", "time,url,size,colo\n" + "".join(lines))
    keys = {"workload.file": "a.csv", "cdn.surrogates": 0, "cdn.redirection": "none"}
    clients = cdn.run(SCENARIO, keys).column("SELECT client FROM requests ORDER BY id")
    found = sum(client == f"client:{number}" for number, client in enumerate(clients))
    assert found >= 0.93 * len(sites), found


def test_a_maxmind_file_places_addresses(cdn):
    seattle = {"city": {}, "location": {"latitude": 47.0, "longitude": -122.0}}
    middle = {"location": {"latitude": 50.0, "longitude": 10.0}}  # without a city, it is no clue
    places = {10: {"country": {"iso_code": "US"}, **seattle}}
    places[192] = {"country": {"iso_code": "JP"}, **middle}
    cdn.write("test.mmdb", maxmind_file(places))
    keys = {"workload.locations": "test.mmdb"}
    cities, results = locate(cdn, ["10.1.2.3,,,", "192.0.2.1,,,"], keys)
    assert cities == ["Seattle", "Tokyo"]
    assert "100% by address, with a database of 2023-11-14" in " ".join(results.printed["notes"])
    keys = ["--set", "workload.file=a.csv", "--set", "workload.locations=a.csv"]
    assert "not an unpacked MaxMind" in cdn.refuses("run", "scenario.toml", *keys)


@pytest.mark.skipif(not Path("/usr/share/libloc-location").exists(), reason="needs libloc-database")
def test_debians_database_places_addresses_and_the_results_hold_none(cdn):
    # The blocks of two universities, in Tokyo and in Munich.
    addresses = [str(ipaddress.ip_address(start) + 7) for start in ("133.11.0.0", "129.187.0.0")]
    cities, results = locate(cdn, [f"{a},,," for a in addresses], {"output.report": True})
    assert cities[0] == "Tokyo" and cities[1] in ("Berlin", "Munich")
    text = (results.folder / "report.html").read_text() + str(results.dump())
    assert "100% by address" in text and not any(address in text for address in addresses)


@pytest.mark.parametrize("more", [{}, {"fidelity.level": "packet", "fidelity.parts": 2}])
def test_the_monthly_cost_follows_the_rows_and_the_regions(cdn, more):
    cdn.write("places.csv", PLACES)
    cdn.write("parents.csv", "node,parent\nTokyo,Berlin\n")
    prices = {"edge": [1, "Asia=2"], "between_sites": 3, "origin": [9, "North America=8", "US=4"]}
    prices |= {"storage": 5000, "requests": 6, "site": [7, "Tokyo=70"]}
    keys = {f"prices.{name}": price for name, price in prices.items()}
    keys |= {"hierarchy.file": "parents.csv", "workload.requests": 200, "workload.rate": 0.5}
    results = cdn.run(SCENARIO, SYNTHETIC | keys | more)
    (run,) = results.runs
    scale = MONTH_S / results.value("SELECT max(issued_ns) / 1e9 FROM requests")
    berlin, tokyo = results.column(
        "SELECT sum(bytes) / 1e9 FROM requests GROUP BY first_surrogate ORDER BY first_surrogate"
    )
    relayed = results.value("SELECT fetched_bytes / 1e9 FROM servers WHERE node = 'surrogate:1'")
    expected = {
        "edge": scale * (berlin + 2 * tokyo),
        "between_sites": scale * 3 * relayed,
        "origin": scale * 4 * run["origin_bytes"] / 1e9,
        "storage": 2 * 5,
        "requests": scale * 6 * 200 / 1e6,
        "site": 77,
    }
    assert {name: run[f"monthly_{name}_cost"] for name in expected} == pytest.approx(expected)
    assert run["monthly_cost"] == pytest.approx(sum(expected.values()))
    assert run["prices"] == "own"


def test_default_prices_are_marked_and_a_sweep_averages_the_cost(cdn):
    cdn.write("places.csv", PLACES)
    assert "monthly_cost" not in cdn.run(SCENARIO, SYNTHETIC).runs[0]
    keys = {"prices.edge": 0.01, "sweep.prices.site": [0, 50]}
    printed = cdn.study("sweep", SCENARIO, SYNTHETIC | keys).printed
    cheap, dear = [row["mean"] for row in printed["estimates"] if row["metric"] == "monthly_cost"]
    assert dear - cheap == pytest.approx(100)
    assert "illustrative prices (between_sites = 0.02, origin" in " ".join(printed["warnings"])
    assert "'Narnia'" in cdn.refuses("run", "scenario.toml", "--set", "prices.edge=Narnia=1")


def test_a_month_is_scaled_from_all_the_requests_of_a_crowd_that_outlasts_the_workload(cdn):
    cdn.write("places.csv", PLACES)
    crowd = '[[events]]\ntype = "flash-crowd"\nobjects = ["/page/1"]\nrate = 1\n'
    crowd += 'duration = "200s"\n'
    results = cdn.run(SCENARIO + crowd, SYNTHETIC | {"workload.requests": 100, "prices.edge": 1})
    rate = results.value("SELECT 1.0 * sum(bytes) / max(issued_ns) FROM requests")
    assert results.runs[0]["monthly_edge_cost"] == pytest.approx(rate * MONTH_S)
