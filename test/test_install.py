# SPDX-License-Identifier: GPL-2.0-only
"""What a user gets from cmake --install, the Debian package and FetchContent."""

import json
import shutil
import subprocess

import pytest
from conftest import BUILD, ROOT, needs, overrides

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

# cdn-base alone, since the project has to compile whatever it links.
FETCHING_PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(user CXX)
include(FetchContent)
FetchContent_Declare(ns3-cdn GIT_REPOSITORY ${URL} GIT_TAG main)
FetchContent_MakeAvailable(ns3-cdn)
add_executable(user user.cc)
target_link_libraries(user ns3cdn::cdn-base)
"""

FETCHING_SOURCE = """
#include "ns3/cdn-units.h"
#include "ns3/nstime.h"
int main()
{
    return ns3::cdn::ParseSize("2KiB") == 2048 && ns3::Seconds(1).GetMilliSeconds() == 1000 ? 0 : 1;
}
"""


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


def build_and_run(folder, project, source, *options):
    (folder / "CMakeLists.txt").write_text(project)
    (folder / "user.cc").write_text(source)
    output("cmake", "-B", "build", "-G", "Ninja", *options, cwd=folder)
    output("cmake", "--build", "build", "--target", "user", cwd=folder)
    return subprocess.run(folder / "build" / "user").returncode


def test_the_installed_program_runs_and_a_project_builds_against_the_package(tmp_path):
    prefix = tmp_path / "prefix"
    output("cmake", "--install", BUILD, "--prefix", prefix)
    program = prefix / "bin" / "ns3-cdn"
    assert str(BUILD) not in output("ldd", program)
    scenario = prefix / "share/ns3-cdn/examples/quickstart.toml"
    few = overrides({"workload.requests": 20, "site.pages": 200, "output.report": False})
    runs = json.loads(output(program, "run", scenario, *few, "--json", cwd=tmp_path))["runs"]
    assert [run["completed"] for run in runs] == [20] * 7

    assert build_and_run(tmp_path, PROJECT, SOURCE, f"-DCMAKE_PREFIX_PATH={prefix}") == 0


@needs("git")
def test_a_project_builds_through_fetch_content(tmp_path):
    # A repository of the files as they are now, committed or not.
    repository = tmp_path / "repository"
    for folder in ("contrib", "doc", "examples", "test", "utils"):
        shutil.copytree(ROOT / folder, repository / folder)
    for name in ("CMakeLists.txt", "LICENSE", "README.md", "VERSION"):
        shutil.copy(ROOT / name, repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    output(*git, "init", "--initial-branch=main")
    output(*git, "add", ".")
    output(*git, "commit", "--no-gpg-sign", "--message=All files")
    options = [f"-DURL={repository.as_uri()}", "-DCMAKE_BUILD_TYPE=None"]
    assert build_and_run(tmp_path, FETCHING_PROJECT, FETCHING_SOURCE, *options) == 0


def configuring_fails(folder, option):
    command = ["cmake", "-S", ROOT, "-B", folder / "build", "-G", "Ninja", option]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    return " ".join(done.stderr.split())


def test_configuring_names_a_missing_package(tmp_path):
    message = configuring_fails(tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON")
    assert "cdn-placement: it needs Eigen (Debian: libeigen3-dev)" in message


def test_the_headers_of_one_ns3_never_get_the_libraries_of_another(tmp_path):
    for name in ("include/ns3/simulator.h", "lib/libns3.48-core.so", "lib/pkgconfig/ns3-core.pc"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("Version: 3.48\n")
    message = configuring_fails(tmp_path, f"-DCMAKE_PREFIX_PATH={tmp_path}")
    assert "lacks the module network" in message


@needs("dpkg-shlibdeps")
def test_the_debian_package_names_what_it_needs(tmp_path):
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("ns3-cdn_*.deb")
    depends = output("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ["libns3-dev", "libsqlite3-0", "libstdc++6"])
    contents = output("dpkg-deb", "--contents", package)
    assert all(name in contents for name in ["usr/bin/ns3-cdn", "ns3-cdn.1", "cdn-helper.h"])
