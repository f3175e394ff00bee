# SPDX-License-Identifier: GPL-2.0-only
"""The points of a figure, each with a value from every replication."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence

# Student's two-sided 95% quantiles for 1 to 9 degrees of freedom.
STUDENT = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262)


def student(freedom: int) -> float:
    """Beyond the table, Fisher's expansion is within 0.003."""
    if freedom <= len(STUDENT):
        return STUDENT[freedom - 1]
    return 1.96 + 2.372 / freedom + 2.823 / freedom**2


def half_width(values: Sequence[float]) -> float | None:
    """Of the 95% interval of the mean."""
    if len(values) < 2:
        return None
    return student(len(values) - 1) * statistics.stdev(values) / math.sqrt(len(values))


def estimate(values: Sequence[float], form: str) -> str:
    """The mean in a format such as '.1f', with its interval if there is one."""
    width = half_width(values)
    interval = "" if width is None else f" ± {width:{form.lstrip('+')}}"
    return f"{statistics.fmean(values):{form}}{interval}"


def is_within(values: Sequence[float], least: float, most: float) -> bool | None:
    """Whether the interval of the mean is inside a range; None if it lies across an end."""
    mean, width = statistics.fmean(values), half_width(values) or 0
    if least < mean - width and mean + width < most:
        return True
    return None if mean + width > least and mean - width < most else False


def is_below(values: Sequence[float], limit: float = 0) -> bool | None:
    return is_within(values, -math.inf, limit)


def is_above(values: Sequence[float], limit: float = 0) -> bool | None:
    return is_within(values, limit, math.inf)


def minus(ours: Iterable[float], theirs: Iterable[float]) -> list[float]:
    return [own - other for own, other in zip(ours, theirs, strict=True)]


def excesses(ours: Iterable[float], theirs: Iterable[float]) -> list[float]:
    """By how much each value lies above its partner, as a share of the partner."""
    return [own / other - 1 for own, other in zip(ours, theirs, strict=True)]


def pooled(settings: Iterable[Sequence[float]]) -> list[float]:
    """The mean over several settings, for each replication."""
    return [statistics.fmean(values) for values in zip(*settings, strict=True)]


def extremes(settings: Iterable[Sequence[float]], form: str) -> str:
    """The estimates of the lowest and the highest setting, or one if they look the same."""
    ordered = sorted(settings, key=statistics.fmean)
    least, most = estimate(ordered[0], form), estimate(ordered[-1], form)
    return least if least == most else f"{least} to {most}"


def span(values: Iterable[float], form: str) -> str:
    """The least and the greatest value in a format, or one if they look the same."""
    ordered = sorted(values)
    least, most = f"{ordered[0]:{form}}", f"{ordered[-1]:{form}}"
    return least if least == most else f"{least} to {most}"


class Samples:
    """Values by series and x. Series keep the order in which they were first added."""

    def __init__(self) -> None:
        self.values: defaultdict[tuple[str, float], list[float]] = defaultdict(list)

    def add(self, series: str, x: float, value: float) -> None:
        self.values[series, x].append(value)

    def mean(self, series: str, x: float) -> float:
        return statistics.fmean(self.values.get((series, x), []))

    def names(self) -> list[str]:
        return list(dict.fromkeys(series for series, _ in self.values))

    def positions(self, series: str) -> list[float]:
        return sorted(x for name, x in self.values if name == series)

    def curve(self, series: str) -> list[float]:
        """The means of a series, by rising x."""
        return [self.mean(series, x) for x in self.positions(series)]

    def excess(self, series: str, other: str) -> dict[float, float]:
        """By how much a series lies above another at each x, as a share of the other."""
        return {x: self.mean(series, x) / self.mean(other, x) - 1 for x in self.positions(series)}

    def paired(self, series: str, other: str) -> dict[float, list[float]]:
        """The excess at each x, for each replication."""
        return {
            x: excesses(self.values[series, x], self.values[other, x])
            for x in self.positions(series)
        }

    def lists(self, series: str) -> list[list[float]]:
        """The values of a series, by rising x."""
        return [self.values[series, x] for x in self.positions(series)]

    def only(self, names: Iterable[str]) -> "Samples":
        part = Samples()
        for name in names:
            part.values.update({(name, x): self.values[name, x] for x in self.positions(name)})
        return part
