"""Reads what the command line prints."""

import re

from support import run


def rows(result):
    """A listing, as dicts."""
    heading, *lines = (line.split("\t") for line in result.stdout.splitlines())
    assert all(len(line) == len(heading) for line in lines), result.stdout
    return [dict(zip(heading, line)) for line in lines]


def column(result, name):
    return [row[name] for row in rows(result)]


def fields(result):
    """A record's fields. The values of one that repeats are joined with `|`."""
    record = {}
    for line in result.stdout.splitlines():
        name, value = line.split("\t")
        record[name] = f"{record[name]}|{value}" if name in record else value
    return record


def message(result):
    """The one line of a command that printed nothing else."""
    assert result.stdout == ""
    assert re.fullmatch(r"millennium: .+\n", result.stderr), result.stderr
    return result.stderr


def commands():
    listed = run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return [re.split(r"\s\s+", line.strip())[0] for line in listed.splitlines()]


def options(command):
    """{option: whether it takes a value}, from the command's --help."""
    listed = run(*command.split(), "--help").stdout.split("\nOptions:\n")[1]
    return {name: bool(value) for name, value in re.findall(r"^  (--\S+) (\S*)", listed, re.M)}
