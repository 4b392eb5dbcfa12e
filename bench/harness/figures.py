"""Medians, spreads, and how figures are named and written."""

import math
import statistics

from .servers import Sample

# In the order of a table's columns.
HEADINGS = {
    "seconds": "Seconds",
    "ms": "ms",
    "rate": "{unit}s/s",
    "p50": "p50 ms",
    "p99": "p99 ms",
    "cpu": "CPU µs/{unit}",
    "user": "User",
    "system": "System",
    "mallocs": "mallocs/{unit}",
    "kilobytes": "kB/{unit}",
    "requests": "Requests/{unit}",
    "keep-alive": "Keep-alive read",
    "pipelined": "Pipelined read",
    "own connection": "Read on its own connection",
    "student": "Student of the rush",
    "load": "% of a core",
    "each": "KiB each",
    "growth": "KiB grown each",
    "peak": "Peak MiB",
    "added": "MiB added to peak",
    "batch": "Changes/commit",
    "events": "Events",
    "enrolments": "Enrolments",
    "refused": "Refused",
    "repeats": "Repeats",
    "reads": "Reads meanwhile",
    "slowest": "Slowest read ms",
}


def heading(key: str, unit: str) -> str:
    return HEADINGS[key].format(unit=unit.title() if key == "rate" else unit)


def series(samples: list[Sample], key: str) -> list[float]:
    return [sample[key] for sample in samples if key in sample]


def quartiles(values: list[float]) -> tuple[float, float, float]:
    if len(values) == 1:
        return values[0], values[0], values[0]
    low, median, high = statistics.quantiles(values, n=4, method="inclusive")
    return low, median, high


def number(value: float) -> str:
    """Three significant digits, but every digit before the point and at most two after it."""
    if abs(value) < 0.005:
        return "0"
    return f"{value:,.{min(2, max(0, 2 - math.floor(math.log10(abs(value)))))}f}"


def with_spread(values: list[float]) -> str:
    """The median, and half the interquartile range as a share of it."""
    low, median, high = quartiles(values)
    if len(values) == 1 or median <= 0:
        return number(median)
    return f"{number(median)} ±{(high - low) / 2 / median:.0%}"
