"""Bar charts as SVG: a panel for each workload, and a bar for each contender."""

import re
from html import escape
from pathlib import Path

from . import peers
from .figures import heading, number, quartiles, series
from .lab import Results
from .programs import RELEASE_1
from .targets import Run
from .workloads import WORKLOADS, Workload

# Each chart's workloads, with a pattern for the contenders that it shows.
_OWN, _OTHERS = "pool|malloc", "^(?!.*malloc)"
CHARTS = {
    "bench-pool": {"pipelined": _OWN, "rush": _OWN, "idle": _OWN},
    "bench-opening": {"opening": "", "opening-tls": ""},
    "bench-peers": {"keepalive": _OTHERS, "enrol": _OTHERS, "postgresql": ""},
}

WIDTH, LEFT, LONGEST_BAR, ROW = 720, 176, 466, 24
INK, FAINT = "#1f2937", "#5b6472"
OURS, VARIANT, PEER, SYSTEM_SHADE = "#2563eb", "#94a3b8", "#d97706", "#ffffff80"


def _text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def _bar(x: float, y: float, width: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{ROW - 6}" fill="{colour}"/>'


def _colour(name: str) -> str:
    if name.startswith((*peers.NAMES, "pgbench")):
        return PEER
    return VARIANT if "malloc" in name or RELEASE_1 in name else OURS


def _panel(workload: Workload, results: Results, top: int) -> list[str]:
    key = workload.charted
    note = {"rate": "more is better", "cpu": "the pale part is the kernel's"}.get(
        key, "less is better")
    shapes = [_text(16, top, workload.title, 'font-weight="bold" font-size="15"'),
              _text(WIDTH - 16, top, f"{heading(key, workload.unit)}: {note}",
                    f'text-anchor="end" fill="{FAINT}"')]
    figures = {name: quartiles(series(samples, key)) for name, samples in results.items()}
    scale = LONGEST_BAR / max(high for _, _, high in figures.values())
    for row, (name, (low, median, high)) in enumerate(figures.items()):
        y = top + 12 + row * ROW
        shapes += [_text(LEFT - 10, y + 14, name, 'text-anchor="end"'),
                   _bar(LEFT, y, median * scale, _colour(name))]
        if key == "cpu":
            user = min(median, quartiles(series(results[name], "user"))[1])
            shapes.append(_bar(LEFT + user * scale, y, (median - user) * scale, SYSTEM_SHADE))
        shapes += [f'<path d="M{LEFT + low * scale:.1f} {y + 5}v8m0 -4H{LEFT + high * scale:.1f}'
                   f'm0 -4v8" fill="none" stroke="{INK}"/>',
                   _text(LEFT + high * scale + 8, y + 14, number(median))]
    return shapes


def write(run: Run, folder: Path) -> None:
    """Writes each chart of which the run has a workload."""
    for chart, names in CHARTS.items():
        shapes: list[str] = []
        top = 28
        for name in filter(run.__contains__, names):
            shown = {contender: samples for contender, samples in run[name].items()
                     if re.search(names[name], contender)}
            shapes += _panel(WORKLOADS[name], shown, top)
            top += len(shown) * ROW + 44
        if shapes:
            (folder / f"{chart}.svg").write_text("\n".join([
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top - 20}" '
                f'viewBox="0 0 {WIDTH} {top - 20}" font-family="sans-serif" font-size="13" '
                f'fill="{INK}">', '<rect width="100%" height="100%" fill="#fff"/>', *shapes,
                "</svg>\n"]), encoding="utf-8")
