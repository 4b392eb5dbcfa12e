#!/usr/bin/python3
"""Times importing a large school, and reads from a server on the same database meanwhile."""

import argparse
import http.client
import subprocess
import tempfile
import threading
import time
from pathlib import Path


def write_files(folder: Path, students: int, sections: int) -> None:
    with (folder / "students.csv").open("w") as file:
        file.write("Student ID,First Name,Last Name,Email,Groups\n")
        for i in range(students):
            file.write(f"{i:07},Given{i},Family{i},s{i}@example.edu,year{i % 4 + 1}\n")
    with (folder / "sections.csv").open("w") as file:
        file.write("CRN,Subject,Number,Title,Credit Hours,Max Enrollment,Days,Begin Time,End Time,"
                   "Start Date,End Date,Room,Instructor,Description\n")
        for i in range(sections):
            days, hour = ("MWF", "TR")[i % 2], 1 + i % 6
            file.write(f"{10000 + i},SUBJ,{1000 + i // 4},Course {i // 4},3,30,{days},{hour}:00PM,"
                       f"{hour}:50PM,1/11/2027,4/28/2027,Hall {i % 300},Instructor {i % 2000},"
                       f"{'A sentence about the course. ' * 10}\n")


def read_until(stop: threading.Event, address: str, waits: list[float]) -> None:
    connection = http.client.HTTPConnection(address, timeout=30)
    while not stop.wait(0.01):
        began = time.monotonic()
        connection.request("GET", "/api/v1/sections?limit=1")
        reply = connection.getresponse()
        reply.read()
        waits.append(time.monotonic() - began if reply.status == 200 else float("inf"))


def measure(binary: Path, folder: Path) -> None:
    def run(*words: str) -> None:
        subprocess.run([binary, *words], cwd=folder, check=True, capture_output=True)

    run("init")
    with subprocess.Popen([binary, "serve", "--listen", "127.0.0.1:0"], cwd=folder, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout is not None
        address = server.stdout.readline().split("//")[1].strip()
        stop = threading.Event()
        waits: list[float] = []
        reader = threading.Thread(target=read_until, args=(stop, address, waits))
        reader.start()
        try:
            for table in ("students", "sections"):
                began = time.monotonic()
                run("import", table, f"{table}.csv")
                print(f"{table}: {time.monotonic() - began:.2f} s")
            time.sleep(1)  # The server is still catching up.
        finally:
            stop.set()
            reader.join()
            server.terminate()
    print(f"reads meanwhile: {len(waits)}, the slowest {max(waits) * 1000:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("build/release/bin/millennium"))
    parser.add_argument("--students", type=int, default=100_000)
    parser.add_argument("--sections", type=int, default=20_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        write_files(Path(name), options.students, options.sections)
        measure(options.binary.resolve(), Path(name))


if __name__ == "__main__":
    main()
