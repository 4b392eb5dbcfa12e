"""Exports open cleanly and import back to the same state."""

import io
import subprocess

import openpyxl
import pytest

TABLES = ["sections", "students", "completed", "enrollments"]
FORMULAS = ["=1+1", "+cmd", "-2", "@SUM(A1)", "'=quoted", '="x"', "=a,b", "'tis", "a_x000D_<&>"]
GUARDED = ["'" + name for name in FORMULAS[:-2]] + FORMULAS[-2:]


def raw(term, table, *options):
    return term.run("export", table, *options, encoding=None, errors=None,
                    stderr=subprocess.DEVNULL).stdout


@pytest.fixture(scope="module")
def busy(make_module_term):
    """A term with overrides, a lowered capacity, a hold, chosen credits and awkward text."""
    term = make_module_term("--timezone", "America/New_York")
    term.import_sections(
        "section,course,capacity,title,credits,days,start,end,start_date,weeks,room,reserved,"
        "prerequisites\n"
        '06710,CS101,5,"数学, ""I""\nand II",1-6,MRSu,09:00,10:00,2027-01-11,"1-8,10",Hall,'
        "majors:1 until 2099-01-15 09:00; honours:1,\n"
        "06710,,,,,Sa,01:00,02:00,,odd,,,\n"
        "06711,CS102,5,,3 or 4,M,09:30,10:30,,,,,CS100\n06712,CS103,0,,0.25,,,,,,,,\n")
    term.import_students([{"student": f"00{i}", "name": name, "groups": "a, b;"}
                          for i, name in enumerate(GUARDED)])
    term.import_completed("student,course,grade\n000,CS100,B+\n")
    term.import_enrollments("student,section,credits,override\n000,06710,2.5,\n001,06710,,\n"
                            "002,06711,4,prerequisite: agreed; in writing\n003,06712,,dean\n")
    term.import_sections("section,capacity,reserved\n06710,1,majors:1 until 2099-01-15 09:00\n")
    term.import_students("student,hold,opens_at\n000,Fees,2027-07-01 08:00:30\n")
    return term


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_exports_import_back_to_the_same_state(busy, make_term, form):
    copy = make_term("--timezone", "America/New_York")
    for table in TABLES:
        file = raw(busy, table, "--format", form)
        copy.import_table(table, file)
        assert "0 to add, 0 to change" in busy.import_table(table, file, "--dry-run").stdout
    for table in TABLES:
        assert raw(copy, table) == raw(busy, table)
    students = copy.serve().admin.get("/admin/students").ok()["students"]
    assert [student["name"] for student in students] == FORMULAS


def test_enrolments_carry_the_overrides_that_they_need(busy):
    rows = {row["student"]: row for row in busy.export("enrollments")}
    assert rows["000"]["credits"] == "2.5" and rows["000"]["override"].startswith("hold: ")
    assert "section_full: " in rows["001"]["override"]
    assert rows["002"]["override"] == "prerequisite: agreed; in writing"
    assert rows["003"]["override"] == "section_full: dean"


def test_formulas_stay_text(busy):
    assert [row["name"] for row in busy.export("students")] == GUARDED
    sheet = openpyxl.load_workbook(io.BytesIO(raw(busy, "students", "--format", "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet[2][:2]] == [("000", "s"), ("=1+1", "s")]


def test_the_mark_is_there_only_where_excel_needs_it(busy):
    assert raw(busy, "students").startswith(b"student,name,")
    assert raw(busy, "sections").startswith(b"\xef\xbb\xbfsection,course,capacity,")
    assert raw(busy, "sections", "--format", "plain").startswith(b"section,")


def test_the_journal_holds_no_credential(busy):
    rows = busy.export("journal")
    assert [int(row["seq"]) for row in rows] == list(range(1, len(rows) + 1))
    secret = [row for row in rows if row["kind"] in ("code_issued", "registrar_added")]
    assert {row["detail"] for row in secret} == {""}


def test_waitlists_are_in_order(term):
    term.import_sections("section,course,capacity\nA,CS101,0\n")
    term.import_students(2)
    server = term.open().serve()
    for student in ["s2", "s1"]:
        server.login(student).post("/me/waitlist", {"add": ["A"]}).ok()
    assert [(row["student"], row["section"], row["position"]) for row in term.export("waitlists")] \
        == [("s2", "A", "1"), ("s1", "A", "2")]
