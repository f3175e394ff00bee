# SPDX-License-Identifier: GPL-2.0-only
"""The Linux profile against the figures that utils/validate recorded on Linux."""

import dataclasses
import sys

import pytest
from conftest import PROGRAM, PUBLIC_DATA, ROOT

sys.path.append(str(ROOT / "utils" / "validation"))
import cases  # noqa: E402
import recording  # noqa: E402
import simulated  # noqa: E402

CASES = {case.name: case for case in cases.all_cases(PUBLIC_DATA)}
# These would double the time, and a sibling of each is run. utils/validate --recorded has all.
LEFT_OUT = {"far-50MB", "loss2-30kB", "loss1-300kB", "load50"}


def missed(case, profile):
    real = recording.load(case)
    ours = case.measure(simulated.observe(case, PROGRAM, profile))
    return {
        figure.name: (ours[figure.name], real[figure.name])
        for figure in case.figures
        if not figure.holds(ours[figure.name], real[figure.name])
    }


@pytest.mark.parametrize("name", sorted({*CASES, "replay"} - LEFT_OUT))
def test_the_linux_profile_is_within_its_limits(name):
    if name not in CASES:
        pytest.skip(f"{PUBLIC_DATA} is absent")
    assert missed(CASES[name], "linux") == {}


def test_the_limits_tell_the_ns3_profile_from_linux():
    assert list(missed(CASES["idle"], "ns3")) == ["median, ms"]


def test_a_changed_case_needs_a_new_recording():
    with pytest.raises(cases.Failed, match="--record idle"):
        recording.load(dataclasses.replace(CASES["idle"], kept=False))
