"""Operators build alerts from docs/operations.md, so it must match the server."""

import re

from support import ROOT


def test_the_table_of_metrics_is_the_servers(term):
    served = set(re.findall(r"^# TYPE millennium_(\w+)", term.serve().client.get("/metrics").text,
                            re.MULTILINE))
    page = (ROOT / "docs/operations.md").read_text()
    table = page.split("| Metric | Meaning |")[1].split("\n\n")[0]
    first_cells = " ".join(row.split("|")[1] for row in table.strip().splitlines())
    assert set(re.findall(r"`(\w+)`", first_cells)) == served
    assert set(re.findall(r"millennium_([a-z_]+)(?:\{|\[| ==)", page)) <= served
