"""Workbooks as their formats define them, HTML tables, and encodings that need a detector."""

import datetime
import io
import re
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt

CASES = Path(__file__).parent / "cases"


def table(term, name, *fields):
    return [tuple(row[field] for field in fields) for row in term.export(name)]


def students(term, file, *options, status=0):
    codes = term.directory / "codes.csv"
    codes.unlink(missing_ok=True)
    return term.run("import", "students", file, "--codes", codes, *options, status=status)


def written(term, data, name="file"):
    (term.directory / name).write_bytes(data)
    return term.directory / name


def converted(term, book, exporter):
    """The workbook as Gnumeric saves it, with its formulas worked out."""
    book.save(term.directory / "in.xlsx")
    subprocess.run(["ssconvert", "--recalc", "-T", exporter, "in.xlsx", "out"], check=True,
                   cwd=term.directory, capture_output=True)
    return term.directory / "out"


def repacked(file, change):
    """`change` takes a part's name and bytes, and returns them."""
    out = io.BytesIO()
    with zipfile.ZipFile(file) as source, zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            archive.writestr(*change(name, source.read(name)))
    return out.getvalue()


EXPORTERS = ["Gnumeric_Excel:excel_biff8", "Gnumeric_OpenCalc:odf", "Gnumeric_Excel:xlsx2"]


@pytest.mark.parametrize("exporter", EXPORTERS)
def test_every_format_gives_the_same_sections(term, exporter):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    head = ["section", "course", "capacity", "credits", "days", "start", "end", "start_date",
            "title", "unread"]
    if "xlsx" not in exporter:  # in which Gnumeric shows every sheet
        old = book.create_sheet("Old")
        old.append(head)
        old.append(["X", "X1", 1])
        old.sheet_state = "hidden"
    sheet = book.create_sheet("Spring")
    sheet.append(head)
    sheet.append([6710, "CS101", "=6*5", 1.5, "MW", datetime.time(11), datetime.time(12, 20),
                  datetime.date(2027, 2, 3), '="Café "&"𠮷"', "=NA()"])
    sheet.append([6711, None, 5, 5, "F", "9:00", "9:50", None, "Two\nlines  apart"])
    titles = [f"{'x' * (i % 7)}{'é' if i % 3 else '数'} {i} " * 20 + "." for i in range(150)]
    for i, title in enumerate(titles):
        sheet.append([f"L{i:03}", "ZZ1", 1, None, None, None, None, None, title])
    sheet["A2"].number_format = "00000"
    sheet.merge_cells("B2:B3")
    term.import_sections(converted(term, book, exporter))
    rows = table(term, "sections", *head[:-1])
    assert rows[:2] == [
        ("06710", "CS101", "30", "1.5", "MW", "11:00", "12:20", "2027-02-03", "Café 𠮷"),
        ("6711", "CS101", "5", "5", "F", "09:00", "09:50", "", "Two\nlines  apart")]
    assert [row[-1] for row in rows[2:]] == titles


@pytest.mark.parametrize("exporter", EXPORTERS)
def test_an_error_cell_is_named_in_every_format(term, exporter):
    book = openpyxl.Workbook()
    for row in ["student", "hold"], ["S1", "=NA()"], ["S2", "=1/0"], ["S3", '=""']:
        book.active.append(row)
    errors = students(term, converted(term, book, exporter), status=1).stderr
    assert re.findall(r"cell (\w+) .*(#.*)", errors) == [("B2", "#N/A"), ("B3", "#DIV/0!")]


def test_cells_without_a_value_never_lift_or_set_a_hold(term):
    students(term, written(term, b"student,hold\nS1,unpaid\n"))
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for place in (1, 0, "S1"), (1, 1, xlwt.Formula('"unpaid"')), (0, 0, "student"), (0, 1, "hold"):
        sheet.write(*place)
    book.save(term.directory / "old.xls")
    placeholder = repacked(CASES / "unsaved-formula.xlsx", lambda name, data: (name, data.replace(
        b"<v></v>", b"<v>0</v>").replace(b"</workbook", b'<calcPr fullCalcOnLoad="1"/></workbook')))
    for file, cause in [(CASES / "error-cells.xlsx", "#N/A"),
                        (CASES / "unsaved-formula.xlsx", "not saved"),
                        (term.directory / "old.xls", "not saved"),
                        (written(term, placeholder, "zero"), "not saved"),
                        (written(term, b"student,hold\nS1,#BEZUG!\n", "text"), "#BEZUG!")]:
        errors = students(term, file, status=1).stderr
        assert "cell B2" in errors and cause in errors, file
    students(term, CASES / "error-cells.xlsx", "--map", "hold=")
    assert table(term, "students", "hold") == [("unpaid",)]


def test_iso_times_are_rounded(term):
    term.import_sections(CASES / "iso-times.xlsx")
    assert table(term, "sections", "start") == [("09:00",), ("11:00",)]


def test_formats_shape_identifiers_and_escapes_are_undone(term):
    students(term, CASES / "formatted-ids.xlsx")
    assert sorted(table(term, "students", "student", "name")) == [("000078", "𠮷田"),
                                                                  ("S0001234", "José")]
    book = openpyxl.Workbook()
    book.active.append(["section", "course", "capacity"])
    formats = {"000-00-0000": "001-23-4567", r"\A0": "A1234567", "0000": "1234567",
               '[Blue]"20"000000000;-0': "20001234567", "#-0000": "123-4567"}
    for row, code in enumerate(formats, 2):
        book.active.append([1234567, "A1", 1200])
        book.active.cell(row, 1).number_format = code
        book.active.cell(row, 3).number_format = ["#,##0", '0 "seats"', "0.00", "0_ ", "0"][row - 2]
    book.save(term.directory / "ids.xlsx")
    term.import_sections(term.directory / "ids.xlsx")
    assert set(table(term, "sections", "section", "capacity")) == {
        (shown, "1200") for shown in formats.values()}


def test_parts_are_found_through_the_relationships(term):
    def move(name, data):
        name = name.replace("\\", "/").replace("xl/", "book/parts/").replace("workbook", "main")
        data = data.replace(b"xl/workbook.xml", b"/Book/parts/main.xml")
        data = data.replace(b'"worksheets/sheet1.xml', b'"./../first%20sheet.xml')
        return "book/first sheet.xml" if "sheet1" in name else name, data

    assert "1 added" in students(term, CASES / "backslash-names.xlsx").stdout
    moved = written(term, repacked(CASES / "backslash-names.xlsx", move))
    assert "1 unchanged" in students(term, moved).stdout


def test_repeated_rows_and_comments_in_ods(term):
    content = """<o:d xmlns:o="o"><o:table o:name="a">
        <o:table-row o:number-rows-repeated="3"><o:table-cell/></o:table-row>
        <o:table-row><o:table-cell><o:p>section</o:p></o:table-cell>
          <o:table-cell><o:p>course</o:p></o:table-cell>
          <o:table-cell><o:p>capacity</o:p></o:table-cell>
          <o:table-cell><o:p>credits</o:p></o:table-cell></o:table-row>
        <o:table-row><o:table-cell><o:annotation><o:p>no</o:p></o:annotation><o:p>A</o:p>
          </o:table-cell><o:table-cell><o:p>CS<o:s/><o:span>1</o:span></o:p></o:table-cell>
          <o:table-cell o:number-columns-repeated="2" o:value-type="float" o:value="4">
            <o:p>4,00</o:p></o:table-cell><o:table-cell o:number-columns-repeated="16000"/>
        </o:table-row>
        <o:table-row o:number-rows-repeated="1048000"><o:table-cell/></o:table-row>
        </o:table></o:d>"""
    with zipfile.ZipFile(term.directory / "a.ods", "w") as archive:
        archive.writestr("content.xml", content)
    term.import_sections(term.directory / "a.ods")
    assert table(term, "sections", "section", "course", "capacity", "credits") == [
        ("A", "CS 1", "4", "4")]


def test_html_tables(term):
    term.import_sections(CASES / "html-table.xls")
    assert table(term, "sections", "capacity") == [("30",)]
    head = "<tr><th>course<th>section<th>capacity<th>title"
    page = f"""<!DOCTYPE html><meta charset="windows-1250"><style>td {{}}</style>
        <table><tr><td colspan=4>Spring report</td></tr><tr><td>
        <TABLE>{head}<tr><td rowspan=2>A1<td>1<td>5&nbsp;<td><b>Dvořák</b> &amp;
             co&eacute;<script>x</script><tr><td>2<td>6<td>Two<br>lines</TABLE>
        <table>{head}<tr><td>B1<td>3<td>7<td>1 &lt; 2</table></table>"""
    term.import_sections(page.encode("cp1250"))
    assert table(term, "sections", "course", "section", "capacity", "title")[:3] == [
        ("A1", "1", "5", "Dvořák & coé"), ("A1", "2", "6", "Two\nlines"), ("B1", "3", "7", "1 < 2")]


def roster(names, encoding):
    rows = "".join(f"S{i},{name}\n" for i, name in enumerate(names))
    return f"Student ID,Name\n{rows}".encode(encoding)


def test_the_first_encoding_offered_is_the_detected_one(term):
    files = [("Şule Yılmaz", (CASES / "students-cp1254.csv").read_bytes()),
             ("山田 太郎", (CASES / "students-shift-jis.csv").read_bytes())]
    for encoding, names in [("cp1250", ["Jiří Dvořák", "Kateřina Růžička", "Tomáš Černý"]),
                            ("cp1250", ["Łukasz Wiśniewski", "Małgorzata Dąbrowska"]),
                            ("cp1251", ["Иван Петров", "Мария Смирнова"])]:
        files.append((names[0], roster(names, encoding)))
    for name, data in files:
        question = students(term, written(term, data), status=1).stderr
        first = re.search(r"--encoding (\S+)", question)[1]
        sample = re.search(rf'As {first} it has "(.*?)"', question)[1]
        students(term, written(term, data), "--encoding", first)
        stored = dict(table(term, "students", "student", "name"))
        assert stored["S0"] == name and sample in stored.values()


def test_western_names_need_no_question(term):
    for names in ["Niccolò Cantù"], ["João Conceição", "Zoë O’Neil"], ["Søren Müller", "Peña"]:
        students(term, written(term, roster(names, "cp1252")))
        assert dict(table(term, "students", "student", "name"))["S0"] == names[0]


def test_the_last_letter_is_not_left_in_the_converter(term):
    students(term, CASES / "students-cp1258.csv", "--encoding", "CP1258")
    assert table(term, "students", "student") == [("SV01A",), ("SV02B",)]
