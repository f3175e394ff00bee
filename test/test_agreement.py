# SPDX-License-Identifier: GPL-2.0-only
"""A quick batch of the comparison of flows with packets that `utils/bench agreement` makes."""

import sys

import pytest
from conftest import PROGRAM, ROOT

sys.path.insert(0, str(ROOT / "utils" / "benchmarks"))
import agreement  # noqa: E402


@pytest.mark.parametrize("number", range(0, 12, 2))
def test_flows_agree_with_packets_under_light_load(number, tmp_path):
    pair = agreement.compare(PROGRAM, tmp_path, number, 300)
    assert any(one.is_light() for one in pair)
    for one in filter(agreement.Comparison.is_light, pair):
        for metric in agreement.METRICS:
            assert abs(one.error(metric)) <= 0.03, metric
        assert abs(one.hit_ratio_error()) <= 0.005
    assert agreement.keeps_order(*pair) is not False


def test_flows_agree_with_packets_under_load_and_loss(tmp_path):
    # The two levels lose different packets, so one short run's error is mostly chance.
    runs = [one for n in (1, 3, 5, 7) for one in agreement.compare(PROGRAM, tmp_path, n, 600)]
    assert any(one.packets.drops > 0 for one in runs)
    assert abs(sum(one.error("mean") for one in runs)) <= 0.1 * len(runs)
    assert abs(sum(one.error("p95") for one in runs)) <= 0.2 * len(runs)
