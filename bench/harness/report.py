"""A run as Markdown."""

from . import targets
from .figures import HEADINGS, heading, number, quartiles, series, with_spread
from .lab import Results
from .workloads import Workload

SPREAD_SHOWN = {"seconds", "ms", "rate", "p50", "p99", "cpu", "peak", "slowest", "load"}


def _table(rows: list[list[str]], text_columns: int = 1) -> str:
    """Padded, so that it reads as well on a terminal."""
    widths = [max(len(cell) for cell in column) for column in zip(*rows)]
    rule = ["-" * width if i < text_columns else "-" * (width - 1) + ":"
            for i, width in enumerate(widths)]
    return "".join(
        "| " + " | ".join(cell.ljust(width) if i < text_columns else cell.rjust(width)
                          for i, (cell, width) in enumerate(zip(row, widths))) + " |\n"
        for row in [rows[0], rule, *rows[1:]])


def _cell(key: str, values: list[float]) -> str:
    if not values:
        return ""
    return with_spread(values) if key in SPREAD_SHOWN else number(quartiles(values)[1])


def workload_section(workload: Workload, results: Results) -> str:
    keys = [key for key in HEADINGS if any(series(samples, key) for samples in results.values())]
    rows = [["Server", *(heading(key, workload.unit) for key in keys)]]
    rows += [[name, *(_cell(key, series(samples, key)) for key in keys)]
             for name, samples in results.items()]
    return f"### {workload.title}\n\n{_table(rows)}\n"


def targets_section(run: targets.Run) -> str:
    rows = targets.rows(run)
    header = ["Figure", "Target", "Median", "Quartiles", "Result"]
    return f"### Targets\n\n{_table([header, *rows], text_columns=5)}" if rows else ""
