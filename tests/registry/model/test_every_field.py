"""Walks every declared field through the API, the command line, export, import and a restart.

Values come from a field's kind, and grow with its place in the table, so that an end follows its
start. Text with rules of its own takes the example that ends its help: "..., such as VALUE".
"""

import re
from datetime import date, timedelta

import pytest
from support import run
from support.fields import ABBREVIATED, RECORDS, columns

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
TABLES = {"section": "sections", "student": "students"}
COMMANDS = {"section": ["section", "edit", "ID"], "student": ["student", "edit", "ID"],
            "settings": ["term", "set"], "lottery": ["lottery", "schedule"]}
SHOWS = {"section": ["section", "show", "ID"], "student": ["student", "show", "ID"],
         "settings": ["term", "show"], "lottery": ["lottery", "status"]}


def value_of(field, place, variant):
    """Variants 0 and 1 differ, and any mixture of them makes a valid record."""
    step = 2 * place + variant
    day = date(2099, 1, 5) + timedelta(step)
    if field.element:
        items = [sample(field.element, (variant + i) % 2) for i in range(2)]
        return [abbreviated(item) for item in items] if field.element in ABBREVIATED else items
    example = re.search("such as (.*)", field.help)
    return {"TEXT": example[1] if example else f"{field.name}{variant}", "FLAG": variant == 0,
            "NUMBER": step + 1, "CREDITS": step + 0.5, "TIME": f"{8 + step // 6:02}:{step % 6}0",
            "DATE": day.isoformat(), "DAYS": DAYS[variant:6:2], "WEEKS": [1, 2, 3, 9 + variant],
            "INSTANT": f"{day}T14:30:00Z"}[field.kind]


def abbreviated(item):
    first, *rest = item.values()
    return first if all(value is False for value in rest) else item


def sample(record, variant):
    values = {field.name: value_of(field, place, variant)
              for place, field in enumerate(RECORDS[record])}
    if record == "lottery":
        values["method"] = 2
    return {**values, RECORDS[record][0].name: "ID"} if record in TABLES else values


def typed(field, value):
    """A value as the manual says to type it."""
    if field.element:
        first, *rest = RECORDS[field.element]
        return "; ".join(
            ", ".join([typed(first, item[first.name])] +
                      [f'{member.name}="{typed(member, item[member.name])}"' for member in rest])
            if isinstance(item, dict) else item for item in value)
    if field.kind == "FLAG":
        return "yes" if value else "no"
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def put(server, record, values):
    if record in TABLES:
        path = f"/admin/{TABLES[record]}"
        if server.admin.get(f"{path}/ID").status == 404:
            return server.admin.post(path, values).ok(201)
        return server.admin.patch(f"{path}/ID", values).ok()
    if record == "lottery":
        for section in ["name0", "name1"]:
            server.admin.post("/admin/sections", {"id": section, "course": section, "capacity": 1})
        return server.admin.put("/admin/lottery", values).ok()
    return server.admin.patch("/admin/term", values).ok()


def get(server, record):
    path = f"/admin/{TABLES[record]}/ID" if record in TABLES else "/admin/term"
    reply = server.admin.get(path).ok()
    reply = {"student": reply.get("record"), "lottery": reply.get("lottery")}.get(record, reply)
    return {field.name: reply[field.name] for field in RECORDS[record]}


def own_columns(record):
    return columns(record)[record in TABLES:]


@pytest.mark.parametrize("record", COMMANDS)
def test_the_api_stores_every_field_and_a_restart_keeps_it(term, record):
    server = term.serve()
    expected = sample(record, 0)
    put(server, record, expected)
    assert get(server, record) == expected
    for name, value in sample(record, 1).items():
        expected[name] = value
        put(server, record, expected if record == "lottery" else {name: value})
        assert get(server, record) == expected, name
    put(server, record, sample(record, 0))
    server.stop()
    assert get(term.serve(), record) == sample(record, 0)


def test_students_are_shown_every_field_that_is_not_withheld(term):
    server = term.serve()
    values = sample("student", 0)
    me = server.login("ID", put(server, "student", values)["code"]).me()
    shown = [field.name for field in RECORDS["student"] if "WITHHELD" not in field.traits]
    assert {name: me[name] for name in shown} == {name: values[name] for name in shown}


@pytest.mark.parametrize("record", COMMANDS)
def test_help_and_show_have_every_column(term, record):
    put(term.serve(), record, sample(record, 0))
    shown = dict(line.split("\t") for line in term.run(*SHOWS[record]).stdout.splitlines())
    text = run(*COMMANDS[record][:2], "--help").stdout
    for field in own_columns(record):
        assert shown[field.name], field.name
        assert field.help and re.search(rf"^  {field.name} +{re.escape(field.help)}", text, re.M)


@pytest.mark.parametrize("record", ["settings", "lottery"])
def test_each_setting_is_set_and_unset_alone_on_the_command_line(term, record):
    server = term.serve()
    expected = sample(record, 1)
    put(server, record, expected)
    for field in own_columns(record):
        needed = (record, field.name) == ("lottery", "closes_at")  # by its source
        if not needed and (field.kind != "TEXT" or "such as" not in field.help):
            term.run(*COMMANDS[record], f"{field.name}=")
            assert get(server, record)[field.name] != sample(record, 0)[field.name]
        expected[field.name] = sample(record, 0)[field.name]
        term.run(*COMMANDS[record], f"{field.name}={typed(field, expected[field.name])}")
        assert get(server, record) == expected, field.name


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("record", TABLES)
def test_an_export_imports_into_another_term(term, make_term, record, form):
    put(term.serve(), record, sample(record, 0))
    file = term.directory / f"export.{form}"
    with file.open("wb") as out:
        term.run("export", TABLES[record], "--format", form, stdout=out)
    copy = make_term("--timezone", "Asia/Tokyo")
    copy.import_table(TABLES[record], file)
    assert get(copy.serve(), record) == sample(record, 0)


@pytest.mark.parametrize("way", ["import", "edit"])
@pytest.mark.parametrize("record", TABLES)
def test_each_column_changes_alone_and_erases_nothing(term, record, way):
    server, table = term.serve(), TABLES[record]
    put(server, record, sample(record, 1))
    wanted = term.export(table)
    put(server, record, sample(record, 0))
    expected = term.export(table)
    key, *names = wanted[0]
    assert names == [field.name for field in own_columns(record)]
    of_rows = {column.name for field in RECORDS[record] if "ROWS" in field.traits
               for column in columns(field.element)}
    for name in names:
        cells = [row[name] for row in wanted]
        before = expected[0][name]
        expected = [{**row, name: cell} for row, cell in zip(expected, cells)]
        if way == "import":
            report = term.import_table(table, [{key: "ID", name: cell} for cell in cells]).stdout
            assert cells[0] == before or re.search(rf"\b{name} .* -> ", report), name
        elif name in of_rows:
            term.run(*COMMANDS[record], *(f"{other}={';'.join(row[other] for row in expected)}"
                                          for other in of_rows))
        else:
            term.run(*COMMANDS[record], f"{name}={cells[0]}")
        assert term.export(table) == expected, name
    assert get(server, record) == sample(record, 1)


@pytest.mark.parametrize("record, foreign", [
    ("section", {"CRN": "ID", "Course": "CS 101", "Max Enrl": "5"}),
    ("section", {"Section": "ID", "Course": "CS 101", "Capacity": "5", "Campus Zone": "North"}),
    ("student", {"Student ID": "ID"})])
def test_another_systems_column_is_read_as_a_newer_field_only_when_mapped(term, record, foreign):
    newer = [field.name for field in columns(record) if field.format > 1]
    server, table = term.serve(), TABLES[record]
    term.import_table(table, [foreign])
    before = get(server, record)
    term.import_table(table, [{**foreign, **{name.title(): "?" for name in newer}}])
    after = get(server, record)
    assert [name for name in newer if after.get(name) != before.get(name)] == []
    put(server, record, sample(record, 0))
    rows = term.export(table)
    put(server, record, before)
    term.import_table(table, [{**foreign, **{name.title(): rows[0][name] for name in newer}}],
                      *(f"--map={name}={name.title()}" for name in newer))
    assert [term.export(table)[0][name] for name in newer] == [rows[0][name] for name in newer]
