# SPDX-License-Identifier: GPL-2.0-only
"""The manual's outline and links, and what it says of the modules. These tests need no build."""

import re
import runpy
import shutil
import subprocess
import sys
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest
from conftest import ROOT

# The modules, and the folders in each one's model/ ("." is model/ itself). Each uses only those
# before it, and a module's helper/ comes last.
FOLDERS = {
    "base": ". input",
    "topology": "graph world routing sites generators formats traces network",
    "workload": "catalogue site generators requests log-formats logs formats updates video",
    "placement": ". program communities estimation replication dimensioning prefetch multicast",
    "applications": "base wire transport transport/tcp transport/flow http application cache"
    " replay server surrogate"
    " redirection control client video satellite",
    "study": "scenario inputs results simulation report replay execution planning cli"
    " cli/commands renamed",
}
MODULES = list(FOLDERS)
MODULE_PAGES = sorted(ROOT.glob("contrib/*/doc/*.rst"))
MANUAL = sorted([*ROOT.glob("*.md"), *ROOT.glob("scratch/*.md"), *ROOT.glob("doc/*.md")])
MODULE_EXAMPLES = sorted(ROOT.glob("contrib/*/examples/*.cc"))


def name_of(path):
    return str(path.relative_to(ROOT))


def read(path):
    return path.read_text(encoding="utf-8")


def rst_headings(page):
    """Each heading, with the character that underlines it."""
    return re.findall(r"^(\S.*)\n([=~-])\2{2,}$", read(page), re.MULTILINE)


def prose_of(page):
    """A Markdown page without its fenced code."""
    return re.sub(r"(?ms)^ *(`{3,}|~{3,}).*?^ *\1 *$", "", read(page))


def anchors_of(page):
    """The anchors that GitHub gives to a page's headings."""
    if page.suffix == ".rst":
        titles = [title for title, _ in rst_headings(page)]
    elif page.suffix == ".md":
        titles = re.findall(r"^#+ +(.*\S)", prose_of(page), re.MULTILINE)
    else:
        titles = []
    counts = Counter(re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles)
    return {f"{slug}-{n}" if n else slug for slug, count in counts.items() for n in range(count)}


def links_of(page):
    if page.suffix == ".rst":
        return ["../../../" + path for path in re.findall(r":file:`([^`]+)`", read(page))]
    prose = re.sub(r"`[^`]*`", "code", prose_of(page))
    inline = re.findall(r"\]\(<?([^\s)>]+)", prose)
    return inline + re.findall(r"^\[[^\]]+\]: +(\S+)", prose, re.MULTILINE)


def is_broken(page, link):
    parts = urlsplit(link)
    if parts.scheme or parts.netloc:
        return False
    target = page.parent / unquote(parts.path) if parts.path else page
    if not target.exists():
        return True
    return bool(parts.fragment) and unquote(parts.fragment) not in anchors_of(target)


def test_the_modules_are_the_known_ones_and_each_has_a_page():
    expected = {f"cdn-{module}" for module in MODULES}
    assert {folder.name for folder in ROOT.glob("contrib/cdn-*")} == expected
    assert {page.parent.parent.name for page in MODULE_PAGES} == expected


def test_the_modules_pages_build_side_by_side_as_in_ns3s_manual(tmp_path):
    pytest.importorskip("sphinx")
    for page in MODULE_PAGES:
        assert not re.search(r"<[^<>:\s]+>`_", read(page)), "use :ref: or :file: for a link"
        shutil.copy(page, tmp_path)
    (tmp_path / "index.rst").write_text(".. toctree::\n   :glob:\n\n   cdn-*\n")
    sphinx = [sys.executable, "-m", "sphinx", "-C", "-q", "-W", "-b", "dummy"]
    subprocess.run([*sphinx, tmp_path, tmp_path / "out"], check=True)


@pytest.mark.parametrize("page", MODULE_PAGES, ids=name_of)
def test_a_module_page_has_the_outline_of_ns3s_manual(page):
    headings = rst_headings(page)
    assert [index for index, (_, mark) in enumerate(headings) if mark == "="] == [0]
    assert headings[1] == ("Scope and Limitations", "-")
    assert {("Usage", "-"), ("Examples and Tests", "-"), ("Validation", "-")} <= set(headings)
    assert len(set(headings)) == len(headings)


@pytest.mark.parametrize("page", MANUAL + MODULE_PAGES, ids=name_of)
def test_relative_links_reach_a_file_and_a_heading(page):
    assert [link for link in links_of(page) if is_broken(page, link)] == []


@pytest.mark.parametrize("module", MODULES)
def test_a_module_includes_only_its_own_headers_and_those_of_earlier_modules(module):
    allowed = set()
    for name in MODULES[: MODULES.index(module) + 1]:
        allowed |= {header.name for header in ROOT.glob(f"contrib/cdn-{name}/**/*.h")}
        allowed.add(f"cdn-{name}-module.h")  # The build writes it.
    folder = ROOT / "contrib" / f"cdn-{module}"
    includes = [
        (name_of(source), header)
        for source in sorted([*folder.rglob("*.h"), *folder.rglob("*.cc")])
        for header in re.findall(r'(?m)^\s*#\s*include\s*["<]ns3/(cdn-[^">]+)', read(source))
    ]
    assert includes
    assert [(source, header) for source, header in includes if header not in allowed] == []


@pytest.mark.parametrize("module", MODULES)
def test_a_folder_includes_only_its_own_headers_and_those_of_earlier_folders(module):
    root = ROOT / "contrib" / f"cdn-{module}"
    order = [root / "model" / name for name in FOLDERS[module].split()] + [root / "helper"]
    files = [*root.glob("model/**/cdn-*.*"), *root.glob("helper/cdn-*.*")]
    assert {file.parent for file in files} <= set(order), "give the new folder its place in FOLDERS"
    rank = {file.name: order.index(file.parent) for file in files}
    backward = [
        (name_of(file), header)
        for file in files
        for header in re.findall(r'(?m)^#include "(?:[^"]*/)?([^"/]+)"', read(file))
        if rank.get(header, 0) > rank[file.name]
    ]
    assert backward == []


@pytest.mark.parametrize("example", MODULE_EXAMPLES, ids=name_of)
def test_an_example_is_run_by_ns3s_tests_and_named_in_its_modules_pages(example):
    module = example.parent.parent
    listed = runpy.run_path(str(module / "test" / "examples-to-run.py"))["cpp_examples"]
    assert example.stem in [command.split()[0] for command, *_ in listed]
    assert any(example.name in read(page) for page in module.glob("doc/*.rst"))
