"""The load: wrk, bench-visits, and plain sockets."""

import contextlib
import json
import re
import socket
import string
import subprocess
import threading
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from . import machine
from .machine import Failure
from .programs import ROOT, Programs
from .servers import Sample, Server

BROWSER = {
    "Host": "courses.example.edu",
    "Connection": "keep-alive",
    "User-Agent": "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 "
                  "(KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36",
    "Accept": "application/json",
    "Sec-Fetch-Site": "same-origin",
    "Sec-Fetch-Mode": "cors",
    "Sec-Fetch-Dest": "empty",
    "Referer": "https://courses.example.edu/",
    "Accept-Encoding": "gzip, deflate, br, zstd",
    "Accept-Language": "en-US,en;q=0.9",
}


def request(path: str, headers: dict[str, str]) -> bytes:
    lines = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    return f"GET {path} HTTP/1.1\r\n{lines}\r\n".encode()


def wrk(server: Server, script: str, argument: str | Path, *, seconds: int, connections: int,
        path: str = "/", headers: dict[str, str] = BROWSER) -> Sample:
    """What bench/wrk/report.lua prints. The caller checks the replies."""
    command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "5s", "-s", script,
               *(f"-H{name}: {value}" for name, value in headers.items()),
               f"http://127.0.0.1:{server.port}{path}", "--", str(argument)]
    result = subprocess.run(command, cwd=ROOT / "bench" / "wrk", capture_output=True, text=True,
                            env=machine.environment(CONNECTIONS=str(connections)), check=False)
    if result.returncode != 0 or result.stderr:
        raise Failure(f"wrk failed: {result.stderr}")
    report: Sample = json.loads(result.stdout.splitlines()[-1])
    if report["socket_errors"] or not report["requests"]:
        raise Failure(f"{report['socket_errors']} socket errors, {report['requests']} replies")
    return report


def expect(replies: float, report: Sample) -> None:
    """Fails unless the replies that were as expected are all of them."""
    if replies != report["requests"]:
        raise Failure(f"{report['requests'] - replies:.0f} unexpected replies "
                      f"among {report['requests']:.0f}")


@dataclass(frozen=True)
class Step:
    """A request of a script, as bench/visits/script.h has it."""

    method: str
    path: str
    body: str
    headers: dict[str, str]
    link: int = 0
    when: str = "always"
    is_change: bool = False
    is_stream: bool = False


def play(programs: Programs, server: Server, steps: list[Step], rows: str, visitors: int, *,
         hangs_up: bool = False, secure: bool = False, seq: int = 0) -> Sample:
    """What bench-visits prints. It fails by itself on an unexpected reply."""
    script = {"steps": [asdict(step) for step in steps], "hangs_up": hangs_up, "secure": secure,
              "seq": str(seq)}
    report: Sample = json.loads(machine.run(programs.visits, str(server.port), str(visitors),
                                            stdin=f"{json.dumps(script)}\n{rows}"))
    return report


def visits(programs: Programs, server: Server, rows: str, connections: int) -> Sample:
    """Plays lines from School.visit, all of one length, on connections that are kept alive."""
    headers = BROWSER | {"Content-Type": "application/json"}
    blanks = [f"${letter}" for letter in string.ascii_lowercase]
    steps = [Step(blanks[at], blanks[at + 1], blanks[at + 2],
                  headers | ({"Cookie": "$C"} if at else {}), is_change=at > 0)
             for at in range(0, rows.partition("\n")[0].count("\t"), 3)]
    return play(programs, server, steps, rows, connections)


def speed(report: Sample) -> Sample:
    return {"rate": report["requests"] / report["seconds"], "p50": report["p50"],
            "p99": report["p99"]}


def get(server: Server, path: str, headers: dict[str, str] = BROWSER) -> tuple[socket.socket, int]:
    """A new connection, left open, and the size of the 200 (or a stream's start) that it got."""
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=30)
    try:
        connection.sendall(request(path, headers))
        reply = b""
        while not _is_whole(reply):
            piece = connection.recv(65536)
            if not piece:
                raise Failure(f"the server hung up on GET {path}")
            reply += piece
        if not reply.startswith(b"HTTP/1.1 200 "):
            raise Failure(f"unexpected reply to GET {path}: {reply.splitlines()[0].decode()}")
    except BaseException:
        connection.close()
        raise
    return connection, len(reply)


def _is_whole(reply: bytes) -> bool:
    head, blank_line, body = reply.partition(b"\r\n\r\n")
    length = re.search(rb"Content-Length: (\d+)", head)
    return bool(blank_line) and (len(body) >= int(length[1]) if length else body.endswith(b"\n\n"))


@contextlib.contextmanager
def reading_meanwhile(server: Server, route: str, sample: Sample) -> Iterator[None]:
    """Reads every millisecond during the block, then adds the count and the slowest to `sample`."""
    waits: list[float] = []
    errors: list[Exception] = []
    stop = threading.Event()

    def read() -> None:
        with contextlib.closing(server.connect()) as connection:
            try:
                while not (waits and stop.wait(0.001)):
                    began = time.perf_counter()
                    connection.text("GET", "/api/v1" + route)
                    waits.append(time.perf_counter() - began)
            except Exception as error:
                errors.append(error)

    reader = threading.Thread(target=read)
    reader.start()
    try:
        yield
    finally:
        stop.set()
        reader.join()
    if errors:
        raise Failure(f"a read failed meanwhile: {errors[0]}")
    sample |= {"reads": len(waits), "slowest": max(waits) * 1000}
