# SPDX-License-Identifier: GPL-2.0-only
"""What a user gets from cmake --install and from the Debian package, away from the checkout."""

import json
import subprocess

import pytest
from conftest import BUILD, needs, overrides

pytestmark = pytest.mark.skipif(
    "NS3_CDN_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text(),
    reason="a sanitized build is not for installing",
)

PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(user CXX)
find_package(ns3-cdn REQUIRED)
add_executable(user user.cc)
target_link_libraries(user ns3cdn::cdn-applications)
"""

SOURCE = """
#include "ns3/cdn-cache.h"
#include "ns3/cdn-strategy.h"
int main()
{
    const auto cache = ns3::cdn::CreateStrategy<ns3::cdn::Cache>("sieve");
    cache->SetCapacity(10);
    return cache->Insert(0, 10) && !cache->Insert(1, 11) ? 0 : 1;
}
"""


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def test_the_installed_program_runs_and_a_project_builds_against_the_package(tmp_path):
    prefix = tmp_path / "prefix"
    output("cmake", "--install", BUILD, "--prefix", prefix)
    program = prefix / "bin" / "ns3-cdn"
    assert str(BUILD) not in output("ldd", program)
    scenario = prefix / "share/ns3-cdn/examples/quickstart.toml"
    few = overrides({"workload.requests": 20, "site.pages": 200, "output.report": False})
    runs = json.loads(output(program, "run", scenario, *few, "--json", cwd=tmp_path))["runs"]
    assert [run["completed"] for run in runs] == [20] * 7

    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "user.cc").write_text(SOURCE)
    output("cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    output("cmake", "--build", "build", cwd=tmp_path)
    assert subprocess.run(tmp_path / "build" / "user").returncode == 0


@needs("dpkg-shlibdeps")
def test_the_debian_package_names_what_it_needs(tmp_path):
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("ns3-cdn_*.deb")
    depends = output("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ["libns3-dev", "libsqlite3-0", "libstdc++6"])
    contents = output("dpkg-deb", "--contents", package)
    assert all(name in contents for name in ["usr/bin/ns3-cdn", "ns3-cdn.1", "cdn-helper.h"])
