"""What the importer's tests share."""

import shlex
from pathlib import Path

CASES = Path(__file__).parent / "cases"


def stored(term, *fields, table="sections"):
    return ["|".join(row[field] for field in fields) for row in term.export(table)]


def choices(result):
    return [shlex.split(line) for line in result.stderr.splitlines() if line.startswith("    --")]


def import_answering(term, table, file, *answers):
    """Imports the file, which must stop until each answer is given, and must offer it.

    An answer is an option, or a pair of the option as it is offered and as it is filled in.
    """
    given = []
    for answer in answers:
        offered, filled = answer if isinstance(answer, tuple) else (answer, answer)
        assert shlex.split(offered) in choices(term.import_table(table, file, *given, status=1))
        given += shlex.split(filled)
    return term.import_table(table, file, *given)
