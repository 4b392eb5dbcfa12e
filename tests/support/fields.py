"""The tables of fields in specs.c, so that a test of every field needs no list of its own."""

import re
from dataclasses import dataclass

from .build import ROOT

SOURCE = (ROOT / "registry" / "model" / "specs.c").read_text()
STRING = r'"(?:\\.|[^"\\])*"'
ARGUMENT = rf'(?:{STRING}|[^,"])+'
ENTRY = rf'(FIELD|NAMED|LIST)\(((?:{STRING}|[^")])+)\)'


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    element: str | None
    format: int
    help: str
    traits: frozenset


def _field(macro, text):
    words = [word.strip() for word in re.findall(ARGUMENT, text)]
    name = words[2] if macro == "FIELD" else words[1].strip('"')
    at = {"FIELD": 3, "NAMED": 4, "LIST": 5}[macro]
    element = words[at].removesuffix("_type") if macro == "LIST" else None
    return Field(name, "LIST" if element else words[at], element, int(words[0]),
                 "".join(part[1:-1] for part in re.findall(STRING, words[at + 1])),
                 frozenset(re.findall(r"FIELD_(\w+)", " ".join(words[at + 2:]))))


RECORDS = {
    record: [_field(*entry) for entry in re.findall(ENTRY, table)]
    for record, table in re.findall(r"field_t (\w+)_fields\[\] = {(.*?)\n};", SOURCE, re.DOTALL)}
ABBREVIATED = set(re.findall(r"(\w+)_fields, true", SOURCE))


def columns(record):
    """The fields that are columns, a meeting's among them."""
    return [column for field in RECORDS[record] if "NO_COLUMN" not in field.traits
            for column in (columns(field.element) if "ROWS" in field.traits else [field])]
