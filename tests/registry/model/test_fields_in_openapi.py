"""openapi.json describes every declared field, wherever the API takes or gives its record."""

import json

import pytest
from support import ROOT
from support.fields import ABBREVIATED, RECORDS

SCHEMAS = json.loads((ROOT / "handlers" / "openapi.json").read_text())["components"]["schemas"]
TYPES = {"TEXT": "string", "FLAG": "boolean", "NUMBER": "integer", "CREDITS": "number",
         "DAYS": "array", "WEEKS": "array", "LIST": "array"}
NAMED_TYPES = {"TIME": "Time", "DATE": "Date", "INSTANT": "Instant"}

pytestmark = pytest.mark.no_database


def resolve(schema):
    return SCHEMAS[schema["$ref"].split("/")[-1]] if "$ref" in schema else schema


def faults(schema, fields, path, alone):
    """With `alone`, the schema is to have nothing but the fields."""
    described = resolve(schema).get("properties", {})
    if alone:
        yield from (f"{path}.{name} is not a field"
                    for name in described.keys() - {field.name for field in fields})
    for field in fields:
        where, found = f"{path}.{field.name}", described.get(field.name, {})
        if field.kind in NAMED_TYPES:
            wanted = {"$ref": f"#/components/schemas/{NAMED_TYPES[field.kind]}"}
            fits = found.get("$ref") == wanted["$ref"]
        else:
            wanted = {"type": TYPES[field.kind]}
            fits = wanted["type"] in resolve(found).get("type", [])
        if not fits:
            yield f"{where} must be {json.dumps(wanted)}"
        elif field.element and field.element not in ABBREVIATED:
            yield from faults(resolve(found).get("items", {}), RECORDS[field.element], where, True)


@pytest.mark.parametrize("record, taken, given", [
    ("section", "SectionFields", ["Section"]),
    ("student", "StudentFields", ["Me", "StudentFileMembers"]),
    ("settings", "Settings", ["TermMembers"]), ("lottery", "LotteryFields", ["Lottery"])])
def test_the_schemas_have_the_records_fields(record, taken, given):
    fields = RECORDS[record]
    found = list(faults(SCHEMAS[taken], fields, taken, True))
    for name in given:
        shown = [field for field in fields if "WITHHELD" not in field.traits]
        found += faults(SCHEMAS[name], shown, name, False)
    if record == "student":
        listed = SCHEMAS["StudentPage"]["properties"]["students"]["items"]
        found += faults(listed, fields, "StudentPage.students", False)
    assert not found, "\n".join(found)
