"""Measures the pool build against the malloc builds, release 1, other web servers and pgbench."""

import argparse
import contextlib
import http.client
import json
import os
import signal
import sys
import tempfile
from pathlib import Path

from . import charts, machine, programs, report
from .lab import Lab
from .targets import Run
from .workloads import AGAINST_PEERS, QUICK, WORKLOADS


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="workloads:\n" + "".join(f"  {name:19}{workload.title}\n"
                                        for name, workload in WORKLOADS.items()))
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help="by default, all")
    parser.add_argument("--quick", action="store_true",
                        help=f"the two builds side by side, for three rounds of {', '.join(QUICK)}")
    parser.add_argument("--rounds", type=_count, metavar="N",
                        help="by default 5; short measurements get two more")
    parser.add_argument("--seconds", type=_count, default=1, metavar="N",
                        help="of each run of reads, by default 1; writes run twice as long")
    parser.add_argument("--out", type=Path, default=programs.HOME / "report", metavar="FOLDER",
                        help="for the tables, charts and samples; by default build/bench/report")
    options = parser.parse_args()
    for name in options.workloads:
        if name not in WORKLOADS:
            parser.error(f"there is no workload {name!r}; --help lists them")
    return options


def measure(lab: Lab, names: list[str], out: Path) -> None:
    """Prints each table as it is ready, and keeps what is done so far in `out`."""
    out.mkdir(parents=True, exist_ok=True)
    run: Run = {}
    text = machine.describe() + "\n\n"
    print(text, end="", flush=True)
    for name in dict.fromkeys(names):
        with (contextlib.nullcontext() if name in AGAINST_PEERS else machine.awake(),
              machine.pinned(machine.LOAD_CORES)):
            run[name] = WORKLOADS[name].run(lab)
        section = report.workload_section(WORKLOADS[name], run[name])
        print(section, end="", flush=True)
        text += section
        (out / "report.md").write_text(text + report.targets_section(run), encoding="utf-8")
        (out / "samples.json").write_text(json.dumps(run, indent=1) + "\n")
        charts.write(run, out)
    print(report.targets_section(run), end="")


def main() -> int:
    options = _options()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    machine.raise_descriptor_limit()
    # /tmp may be in memory, where a sync costs nothing.
    tempfile.tempdir = os.path.abspath(os.environ.get("TMPDIR") or "/var/tmp")
    try:
        with tempfile.TemporaryDirectory(prefix="millennium-bench-") as folder:
            lab = Lab(programs.build(options.quick), Path(folder),
                      options.rounds or (3 if options.quick else 5), options.seconds,
                      quick=options.quick)
            measure(lab, options.workloads or (QUICK if options.quick else list(WORKLOADS)),
                    options.out)
    except (machine.Failure, OSError, http.client.HTTPException) as error:
        print(f"bench/run: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    print(f"\nThe tables and charts are in {options.out}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
