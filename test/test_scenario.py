# SPDX-License-Identifier: GPL-2.0-only
"""Scenario files, the command line, and the reference that is generated from the code."""

import os
import subprocess

import pytest
from conftest import PROGRAM, ROOT, TINY

LINE = "from,to,delay\n" + "".join(f"r{i},r{i + 1},1ms\n" for i in range(30))


def test_all_errors_are_listed_together_with_their_lines(cdn):
    cdn.write(
        "bad.toml",
        """seed = -1
[cdn]
surogates = 3
redirection = "dnss"
[workload]
file = "absent.log"
capacity = "5%"
[placement]
policies = ["c3i-pr", "tophot"]
[ns3]
"ns3::TcpSocket::SegmentSiz" = 1000
"ns3::TcpSocket::ConnTimeout" = "soon"
[variants.wide]
cdn.surrogates = "many"
[sweep]
cdn.cache_share = [0.1, 7]
[[events]]
type = "host-dwon"
""",
    )
    message = cdn.refuses("run", "bad.toml", "--set", "site.pages=1.5", "--set", "seed")
    lines = message.splitlines()[1:]
    for place, *words in [
        ("bad.toml:1: seed", "whole number"),
        ("bad.toml:3: cdn.surogates", "did you mean 'cdn.surrogates'"),
        ("bad.toml:4: cdn.redirection", "did you mean 'dns'"),
        ("bad.toml:6: workload.file", "absent.log"),
        ("bad.toml:7: workload.capacity", "did you mean 'cdn.capacity'"),
        ("bad.toml:9: placement.policies", "did you mean 'top-hot'"),
        ("bad.toml:11: ", "did you mean 'SegmentSize'"),
        ("bad.toml:12: ", "'soon' is not a value"),
        ("bad.toml:14: cdn.surrogates", "'many'"),
        ("bad.toml:16: cdn.cache_share", "0 to 1"),
        ("bad.toml:18: events[0].type", "did you mean 'host-down'"),
        ("--set: site.pages", "whole number"),
        ("--set: 'seed'", "KEY=VALUE"),
    ]:
        (line,) = [line for line in lines if line.strip().startswith(place)]
        assert all(word in line for word in words), line
    assert len(lines) == 13, message
    assert not (cdn.folder / "results").exists()


@pytest.mark.parametrize(
    "line, hint",
    [
        ("capacity = 20%", "go in quotes"),
        ("capacity = “20%”", "straight quotes"),
        ("cache_share = 0,5", "decimal point"),
        ('file = "C:\\Users\\me.gb"', "forward slashes"),
        ("a" + ".a" * 100000 + " = 1", "dots"),
    ],
    ids=["unquoted", "curly", "comma", "backslash", "deep"],
)
def test_a_syntax_error_names_its_line_and_the_likely_fix(cdn, line, hint):
    message = cdn.refuses("place", cdn.write("s.toml", f"# a study\n\n[cdn]\n{line}\n"))
    assert "s.toml:4: " in message and hint in message


def test_a_file_saved_on_windows_gives_the_same_result(cdn):
    text = TINY + "[variants.'größer']\ncdn.capacity = '30%'  \n"
    clean = cdn.place(text).runs
    assert clean[0]["policy"] == "größer"
    for encoding in ("utf-8-sig", "utf-16", "latin-1"):
        saved = cdn.write("saved.toml", text.replace("\n", "\r\n").rstrip().encode(encoding))
        assert cdn.place(saved).runs == clean


def test_paths_follow_the_scenario_or_the_working_directory(cdn):
    cdn.write("study/net.csv", LINE)
    cdn.write("net.csv", LINE + "r30,r31,1ms\n")
    text = TINY.replace('model = "waxman"\nrouters = 30', 'file = "net.csv"')
    scenario = cdn.write("study/s.toml", text)
    routers = "SELECT count(*) FROM map_routers"
    assert cdn.place(scenario).value(routers) == 31
    assert cdn.place(scenario, {"topology.file": "net.csv"}).value(routers) == 32


def test_a_file_set_on_the_command_line_replaces_the_model(cdn):
    cdn.write("net.csv", LINE)
    results = cdn.place(TINY, {"topology.file": "net.csv"})
    assert results.value("SELECT count(*) FROM map_routers") == 31
    assert '\nmodel = "waxman"' not in results.value("SELECT scenario FROM runs")


def test_a_variant_keeps_its_own_value_and_the_user_is_told(cdn):
    cdn.write("s.toml", TINY + "[variants.usual]\n[variants.small]\ncdn.capacity = '1%'\n")
    done = cdn("place", "s.toml", "--set", "cdn.capacity=50%", "--set", "output.report=false")
    assert "does not change the variants that set it themselves: small;" in done.stderr
    results = cdn.place(cdn.folder / "s.toml", {"variants.small.cdn.capacity": "20%"})
    assert [run["policy"] for run in results.runs] == ["usual", "small"]
    assert results["small"]["cost"] == results["usual"]["cost"]


def test_a_mistyped_command_or_option_is_bad_input_with_a_suggestion(cdn):
    assert "did you mean 'sweep'" in cdn.refuses("swep")
    assert "did you mean 'topology'" in cdn.refuses("inspect", "topolgy")
    assert "did you mean '--force'" in cdn.refuses("run", "s.toml", "--froce")
    assert "SCENARIO is required" in cdn.refuses("run")
    assert "--jobs: '-1'" in cdn.refuses("run", "s.toml", "--jobs=-1")


@pytest.mark.parametrize(
    "variable, value",
    [("NS_GLOBAL_VALUE", "RngRun=2"), ("NS_ATTRIBUTE_DEFAULT", "ns3::TcpSocket::InitialCwnd=1")],
)
def test_a_setting_in_the_environment_is_refused(cdn, variable, value):
    scenario = cdn.write("tiny.toml", TINY)
    done = cdn("run", scenario, status=2, env={**os.environ, variable: value})
    assert f"{variable}; unset it" in done.stderr


def test_a_study_notes_that_policies_see_the_measured_requests_unless_that_was_chosen(cdn):
    def is_noted(settings):
        return any("very requests" in note for note in cdn.place(TINY, settings).printed["notes"])

    assert is_noted({})
    assert not is_noted({"placement.demand": "measured"})
    assert not is_noted({"placement.demand": "earlier"})


def test_the_version_is_that_of_the_source(cdn):
    assert cdn("--version").stdout.split()[1] == (ROOT / "VERSION").read_text().strip()


def test_list_covers_every_kind_of_name(cdn):
    listed = cdn.json("list")
    policies = {(entry["family"], entry["name"]) for entry in listed["policies"]}
    assert {("PlacementPolicy", "c3i-pr"), ("Cache", "sieve")} <= policies
    assert "cdn.capacity" in {entry["name"] for entry in listed["keys"]}
    assert "ns3::cdn::Client" in {entry["type"] for entry in listed["trace_sources"]}
    assert all(entry["help"] for entries in listed.values() for entry in entries)
    assert "cdn.capacity = 20%" in cdn("list", "keys").stdout


def test_the_reference_pages_match_the_code():
    command = [ROOT / "utils" / "update-reference", "--check", "--program", PROGRAM]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
