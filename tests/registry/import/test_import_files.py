"""Encodings, separators, layouts and workbooks, and the limits on them."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

PLAIN = 'section,course,capacity,title\n06710,CS101,30,"Café, élan"\n2,CS102,0,"Two\nlines"\n'
EXPECTED = [("06710", "CS101", "30", "Café, élan"), ("2", "CS102", "0", "Two\nlines")]
HEADER = "section,course,capacity\n"

FORMS = {
    "mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-be"),
    "windows-1252": PLAIN.encode("cp1252"),
    "carriage returns": PLAIN.replace("\n", "\r").rstrip(),
    "tabs": 'section\tcourse\tcapacity\ttitle\n06710\tCS101\t30\tCafé, élan\n'
            '2\tCS102\t0\t"Two\nlines"',
    "semicolons": 'Spring, 2027, draft\n;;\n;SECTION ; Course;;capacity;title;\n'
                  ';="06710"; CS101\u00a0;;30;Café, élan;\n\n;2;CS102;;0; "Two\nlines" ;\n'
                  ';Total;;;30\n',
    "declared": "sep=^\n" + PLAIN.replace(",", "^").replace("é^", "é,"),
    "pages": PLAIN.replace("\n2,", "\nsection,course,capacity,title\n2,") + "Printed on page 2\n",
}


def brief(term, *fields):
    fields = fields or ("section", "course", "capacity", "title")
    return [tuple(row[field] for field in fields) for row in term.export("sections")]


def test_every_form_of_one_file_reads_the_same(term):
    term.import_sections(PLAIN)
    assert brief(term) == EXPECTED
    for name, form in FORMS.items():
        assert "0 added, 0 changed, 2 unchanged" in term.import_sections(form).stdout, name


def test_chinese_is_recognised_and_other_code_pages_are_asked(term):
    text = "section,course,capacity,title\n1,A1,5,{}\n"
    result = term.import_sections(text.format("高等数学").encode("gb18030"))
    assert "GB18030" in result.stderr and brief(term, "title") == [("高等数学",)]
    for title, encoding in [("Высшая математика", "cp1251"), ("고등 미분 개론", "cp949")]:
        legacy = text.format(title).encode(encoding)
        assert "--encoding" in term.import_sections(legacy, status=1).stderr
        term.import_sections(legacy, "--encoding", encoding)
        assert brief(term, "title") == [(title,)]


def test_a_stray_quote_is_text(term):
    term.import_sections('section,course,capacity,title\n1,A1,5,3.5" disks\n')
    assert brief(term, "title") == [('3.5" disks',)]


def workbook(*sheets, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.remove(book.active)
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_workbook_numbers_times_dates_and_merged_cells(term, epoch):
    book = workbook(("Notes", [["Read me first"]]), ("Spring", [
        ["Schedule"], [],
        ["CRN", "Course", "Seats", "Credits", "Days", "Begin Time", "End Time", "Start Date"],
        [6710, "CS101", 30, 0.1 + 1.4, "MW", datetime.time(16), 0.75, datetime.date(2027, 2, 3)],
        [6711, None, 5.0, "1-6", "F", 900, "9:50 AM", datetime.datetime(2027, 1, 11)],
    ]), epoch=epoch)
    book["Spring"]["A4"].number_format = "00000"
    book["Spring"].merge_cells("B4:B5")
    term.import_sections(saved(book))
    assert brief(term, "section", "course", "credits", "start", "end", "start_date") == [
        ("06710", "CS101", "1.5", "16:00", "18:00", "2027-02-03"),
        ("6711", "CS101", "1 to 6", "09:00", "09:50", "2027-01-11")]


def test_two_likely_sheets_are_asked_about(term):
    head = ["section", "course", "capacity"]
    file = saved(workbook(("Fall 26", [head, ["F", "A1", 1]]), ("Spring", [head, ["S", "A1", 1]])))
    assert "--sheet 'Fall 26'\n    --sheet Spring" in term.import_sections(file, status=1).stderr
    term.import_sections(file, "--sheet", "spring")
    assert brief(term, "section") == [("S",)]


def repacked(name, change):
    source = zipfile.ZipFile(io.BytesIO(saved(workbook(("a", [["section"]])))))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for part in source.namelist():
            archive.writestr(part, change(source.read(part)) if name in part else source.read(part))
        if name == "huge":
            archive.getinfo("xl/worksheets/sheet1.xml").file_size = 1 << 30
    return out.getvalue()


def test_files_that_cannot_be_read_are_refused_with_the_cause(term):
    refusals = [
        (b"", "empty"),
        (HEADER + '1,"A1,5\n2,A2,5\n', "row 2: a quote is opened"),
        (HEADER + '1,"A1,5\n2,"A2",5\n', "row 2: a quote is opened"),
        (HEADER + "1,A,1,5\n", "row 2: \"5\" is beyond the last of the 3 headers"),
        (HEADER + "1,A\0,5\n" + "2,B,5\n" * 9, "line 2 holds a NUL"),
        ((HEADER + "1,é,5\n2,é,5\n").encode() + b"3,\xff,5\n", "byte on line 4"),
        (HEADER + "1," + "x" * 70_000 + ",5\n", "limit of 64 KiB"),
        (HEADER + "1" + ",1" * 1001, "limit of 1000 columns"),
        (HEADER + "\n" * 2_000_001 + "1,A1,5", "limit of 2000000 rows"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls workbook is damaged"),
        ("<html><table>", "HTML"),
        (saved(workbook(("a", [["section"]])))[:-40], "damaged"),
        (repacked("sheet1", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "damaged"),
        (repacked("sheet1", lambda xml: xml.replace(b"<row ", b"<row" + b" " * (5 << 20))),
         "damaged"),
        (repacked("huge", None), "limit of 512 MiB"),
    ]
    for file, cause in refusals:
        assert cause in term.import_sections(file, status=1).stderr
    sparse = term.directory / "sparse.csv"
    with sparse.open("wb") as file:
        file.truncate(129 << 20)
    assert "limit of 128 MiB" in term.import_sections(sparse, status=1).stderr
    assert "No such file" in term.import_sections(term.directory / "no.csv", status=1).stderr
    assert brief(term) == []


def test_standard_input_and_wrong_usage(term):
    term.run("import", "sections", "-", input=PLAIN)
    assert brief(term) == EXPECTED
    term.run("import", "waitlists", "-", status=2)
    term.run("import", "sections", "-", "--map", "capacity", status=2)
    term.run("export", "sections", "--format", "pdf", status=2)


def test_the_report_cannot_drive_a_terminal(term):
    result = term.import_sections("section,course,capacity,\x1b[2Jx\n1,A1,\x1b[31m,5\n", status=1)
    assert "\x1b" not in result.stdout + result.stderr
