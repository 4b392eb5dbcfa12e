"""Layouts that would lose or invent something if they were read by their headers alone."""

import pytest
from import_tools import CASES, choices, import_answering, stored
from support.real import real

WHEN = "days start end"
BELL_TIMES = ",".join(f"{hour}:00-{hour}:45" for hour in range(8, 17))
BELLS = ("--set bells=08:00-08:45,08:55-09:40,...", f"--set bells={BELL_TIMES}")
SEATS = ("--set capacity=NUMBER", "--set capacity=30")
BY_KIND = "--set components=by_kind"


def one(headers, *rows):
    return f"CRN;Course;Cap;{headers}\n" + "".join(
        f"{10001 + i};ZOO {101 + i};5;{row}\n" for i, row in enumerate(rows))


def exams(header, word):
    return (f"CRN,Course,Cap,{header},Days,Time,Start Date,End Date\n"
            "10001,A1,5,x,M,9:00-9:50,2027-01-11,2027-04-28\n"
            f"10001,A1,5,{word},T,18:00-20:00,2027-01-11,2027-04-28\n"
            f"10001,A1,5,{word},F,18:00-20:00,2027-04-30,2027-04-30\n")


# The file, the answers that it must ask for, and then fields and their values.
LAYOUTS = {
    "section-capacity.csv": (
        None, [], "capacity title days room",
        ["60|Birds|MWF|Elm 1", "12|Birds|F|Elm Lab", "12|Birds|MW|Elm 2", "0|Owl Pellets||"]),
    "periods-under-weekdays.csv": (
        None, [BELLS], WHEN + " weeks",
        ["T|12:00|13:45|2, 4, 6, 8, 10, 12, 14, 16", "R|14:00|15:45|1 to 16",
         "T|12:00|13:45|1 to 16"]),
    "spanish-schedule.csv": (None, [], WHEN, ["T|19:00|20:20"] * 2),
    "whole-hours.csv": (None, [], WHEN, ["T|09:00|12:00", "T|09:00|11:00", "W|16:00|18:00"]),
    "week-columns.csv": (None, [], "course weeks", ["ART120|8 to 13", "ZOO110|1 to 6"]),
    "lecture-and-lab.csv": (
        None, [BY_KIND], "component credits", ["lecture|5", "lab|0", "discussion|0"]),
    "section-over-course.csv": (None, [], "title credits", ["Birds & Bees|3", "Owls|4"]),
    "section-code.tsv": (
        None, [], "section course days room", ["900002|ART 20|W|ELM 2", "900001|ZOO 10|T|ELM 1"]),
    "packed-meetings.tsv": (
        None, [], WHEN + " start_date end_date room",
        ["|||||", "TR|11:00|12:20|||ELM 1", "W|14:00|14:50|||ELM 2",
         "W|08:00|10:59|2024-12-11|2024-12-11|ELM 1"]),
    "exam-rows.csv": (None, [], WHEN, ["MWF|10:00|10:50", "MWF|09:00|09:50"]),
    "period-without-days.csv": (None, ["--set days=MTWRF", BELLS], WHEN, ["MTWRF|08:00|08:45"] * 2),
    "stray-end-time.csv": (None, [], WHEN, ["M|14:00|15:50"] + ["||"] * 101),
    "two-row-header.csv": (
        None, [], "capacity " + WHEN, ["18|TR|13:00|14:15", "30|MWF|09:00|09:50"]),
    "two-row-header-wrapped.csv": (
        None, [], "section capacity days", ["ART 120-01|18|TR", "ZOO 110-01|30|MWF"]),
    "the fuller header below": (
        "CRN,,,Meets,\n,Course,Cap,Days,Time\n10001,A1,5,M,9:00-9:50\n", [], "section days",
        ["10001|M"]),
    "a title in two cells": (
        "Autumn,Science\nCRN,Course,Cap\n10001,A1,5\n", [], "section", ["10001"]),
    "a header sorted into the rows": (
        "10001,A1,5\nCRN,Course,Cap\n10002,A2,6\n", ["--set above_header=read"], "capacity",
        ["5", "6"]),
    "a header sorted to the end": (
        "10001,A1,5\n10002,A2,6\nCRN,Course,Cap\n", ["--set above_header=read"], "capacity",
        ["5", "6"]),
    "times under weekdays": (
        one("Lunes;Martes;Jueves", "8h30-10h00;;14:00-15:30 B 12"), [], WHEN + " room",
        ["M|08:30|10:00|", "R|14:00|15:30|B 12"]),
    "spanish letters": (one("Días;Hora", "L-M-X;9:00 a 10:30"), [], WHEN, ["MTW|09:00|10:30"]),
    "french": (
        one("Quand", "Lu 8h30 à 10h, Me 14h-16h J 101"), ["--map meetings=Quand"], WHEN + " room",
        ["M|08:30|10:00|", "W|14:00|16:00|J 101"]),
    "dutch": (one("Dag;Tijd", "ma, do;9.00-10.45", "wo;9.00-10.45"), [], "days", ["MR", "W"]),
    "monday or tuesday": (
        one("Days;Time", "Ma;9:00-9:50"), ["--set day_language=nl"], "days", ["M"]),
    "japanese": (one("曜日;Time", "月・水;9:00-10:30"), [], "days", ["MW"]),
    "german": (
        one("Termin", "Mo 10-12, Do 14-16 Uhr HS 1"), ["--set clock=24"], WHEN,
        ["M|10:00|12:00", "R|14:00|16:00"]),
    "hours in a column": (one("Tag;Zeit", "Di;10-12 Uhr", "Mi;16-18"), [], WHEN,
                          ["T|10:00|12:00", "W|16:00|18:00"]),
    "periods in a column": (one("Days;Xq", "M;3-4"), ["--map time=Xq", BELLS], WHEN,
                            ["M|10:00|11:45"]),
    "military times": (one("Days;Xq", "M;0800-0850"), ["--map time=Xq"], WHEN, ["M|08:00|08:50"]),
    "times in an unknown form": (one("Xq", "hétfő 9:00"), ["--map meetings="], "days", [""]),
    "weeks under any header": (
        one("Days;Time;Xq", "M;9:00-9:50;1-7", "M;9:00-9:50;8-14"), ["--map weeks=Xq"], "weeks",
        ["1 to 7", "8 to 14"]),
    "the ends of the weeks": (
        one("Days;Time;Woche ab;Woche bis", "M;9:00-9:50;2;5"),
        ["--map 'first_week=Woche ab'", "--map 'last_week=Woche bis'"], "weeks", ["2 to 5"]),
    "those ends under any headers": (
        one("Days;Time;Xq;Yq", "M;9:00-9:50;1;6", "M;9:00-9:50;8;13"),
        ["--map first_week=Xq", "--map last_week=Yq"], "weeks", ["1 to 6", "8 to 13"]),
    "a range that is not weeks": (
        one("Days;Time;Xq", *(f"M;9:00-9:50;{n}" for n in ["1-12", 3, 3])), [], "weeks", [""] * 3),
    "times with points": (
        one("Days;Xq;Yq", "M;9.30;11.00"), ["--map start=Xq", "--map end=Yq"], WHEN,
        ["M|09:30|11:00"]),
    "short days and times apart": (
        one("Xq;Yq", "Lu Ju;10:00-11:00"), ["--map days=Xq", "--map time=Yq"], "days", ["MR"]),
    "a title with numbers": (
        "Report 12,Page 1,2027\nCRN,Course,Cap\n10001,A1,5\n", [], "section", ["10001"]),
    "odd weeks apart": (one("星期;时间;起止周;单双周", "周一;9:00-9:50;1-6;单"), [], "weeks", ["1, 3, 5"]),
    "exams with and without dates": (
        exams("Type", "Final Exam"), [], "days start_date", ["M|2027-01-11", "F|2027-04-30"]),
    "exams under any header": (exams("Xq", "Klausur"), ["--map kind=Xq"], "days", ["M", "F"]),
    "an exam among the meetings": (
        one("Meetings", '"MW 9:00-9:50; Final exam: T 18:00-20:00"'), [], "days", ["MW"]),
    "a rival capacity": (
        "CRN,Course,Course Capacity,Adjusted Max\n10001,A1,25,60\n",
        ["--map 'capacity=Adjusted Max'"], "capacity", ["60"]),
    "labels for courses": (
        "CRN,Code,Xq,Cap\n10001,A00,ZOO 10,5\n", ["--map course=Xq"], "course", ["ZOO 10"]),
    "one id for two courses": (
        "Class Nbr,Course,Cap\n1001,ZOO 110,20\n1001,BIO 110,20\n", ["--set shared_ids=crosslist"],
        "section crosslist", ["BIO 110-1001|1001", "ZOO 110-1001|1001"]),
    "kinds that are alternatives": (
        "CRN,Course,Cap,Type\n10001,A1,5,Lecture\n10002,A1,5,Online\n", [], "component", ["", ""]),
    "german kinds": (
        "CRN,Course,Cap,ECTS,Art\n10001,A1,5,6,Übung\n10002,A1,5,6,Vorlesung\n", [BY_KIND],
        "component credits", ["tutorial|0", "lecture|6"]),
    "entities": (one("Title", '"Caf&eacute; &amp;#39;A&#x42;&#39; R&D; &#0;"'), [], "title",
                 ["Café 'AB' R&D; &#0;"]),
    "entities in our own files": (
        "section,course,capacity,title\n1,A1,5,&amp;\n", [], "title", ["&amp;"]),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(term, name):
    file, answers, fields, expected = LAYOUTS[name]
    import_answering(term, "sections", file or CASES / name, *answers)
    assert stored(term, *fields.split()) == expected


def test_a_file_with_no_header_keeps_every_row(term):
    options = ["--map", "section=A", "--map", "course=B", "--set", "capacity=9"]
    offered = choices(term.import_sections(CASES / "no-header.csv", *options, status=1))
    answers = [["--map", "days=column H"], ["--map", "time=column I"]]
    assert all(answer in offered for answer in answers)
    result = term.import_sections(CASES / "no-header.csv", *options, *answers[0], *answers[1])
    assert "with no header" in result.stdout and "4 sections; 4 with times" in result.stdout


def test_the_header_can_be_named(term):
    options = ["--map", "student=A", "--map", "name=B"]
    term.import_table("students", "ann,Ann Vale\nbo,Bo Lind\n", *options, "--set", "header=none")
    term.import_table("students", "1,2\ns3,Cy\n", *options, "--set", "header=1")
    term.import_table("students", "1,2\ns4,Di\n", *options, "--set", "header=9", status=1)
    assert stored(term, "student", table="students") == ["ann", "bo", "s3"]


def test_mapped_components_count_their_credits_once_unless_told(term):
    file = CASES / "lecture-and-lab.csv"
    term.import_sections(file, "--map", "component=Type")
    assert stored(term, "credits") == ["5", "0", "0"]
    term.import_students(1)
    term.import_enrollments("student,section\ns1,502\n", status=1)
    term.import_sections(file, "--map", "component=Type", "--set", "component_credits=add")
    assert stored(term, "credits") == ["5", "5", "5"]


def test_rows_that_share_an_id_share_their_seats_in_any_order(term):
    rows = ["10001,ZOO 110,1\n", "10001,BIO 110,1\n"]
    for order, outcome in [(rows, "2 added"), (rows[::-1], "2 unchanged")]:
        assert outcome in term.import_sections(
            "CRN,Course,Cap\n" + "".join(order), "--set", "shared_ids=crosslist").stdout
    term.import_students(2)
    assert "section_full" in term.import_enrollments(
        "student,course,section\ns1,ZOO 110,10001\ns2,BIO 110,10001\n", status=1).stderr


@pytest.mark.slow
def test_uiuc_catalog(term):
    result = import_answering(term, "sections", real("uiuc-summer-2026.csv"), SEATS, BY_KIND)
    rows = term.export("sections")
    assert "1675 added" in result.stdout and not any("&amp;" in row["title"] for row in rows)
    assert {(row["component"], row["credits"]) for row in rows if row["course"] == "PHYS-101"} == {
        ("lecture", "5"), ("discussion", "0"), ("lab", "0")}
    assert {row["component"] for row in rows if row["course"] in ["AE-419", "IB-496"]} == {""}
    assert [row["credits"] for row in rows if row["section"] == "41982"] == ["4"]


@pytest.mark.slow
def test_ucsd_catalog(term):
    term.import_sections(real("ucsd-fall-2024.tsv"))
    rows = stored(term, "section", "course", "capacity", *WHEN.split(), "start_date", "end_date")
    assert [row for row in rows if row.startswith(("525253", "526793"))] == [
        "525253|AAS 10R|34|TR|16:00|17:20||", "525253|AAS 10R|34|W|14:00|14:50||",
        "526793|CCE 2|20|TR|09:30|10:50||", "526793|CCE 2|20|R|08:00|10:59|2024-12-12|2024-12-12"]


@pytest.mark.slow
def test_polyu_catalog(term):
    result = import_answering(term, "sections", real("polyu-semester-1.csv"), SEATS, BY_KIND)
    assert "1339 added" in result.stdout
    rows = stored(term, "section", "title", "instructor", "days", "weeks")
    assert "ABCT1101-LEC001|INTRODUCTORY LIFE SCIENCE|Instructor 1|Sa|1 to 13" in rows
    assert any(row.endswith("|1, 3, 5, 7, 9, 11, 13") for row in rows)
