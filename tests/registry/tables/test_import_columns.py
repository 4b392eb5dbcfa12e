"""How columns are matched, in the layouts of several systems, and what is asked."""

import os
import shlex
from pathlib import Path

import pytest

FIELDS = "section course capacity title credits days start end room".split()

LAYOUTS = {
    "banner": (
        "Select,CRN,Subj,Crse,Sec,Cred,Title,Days,Time,Cap,Act,Rem,WL Cap,Location\n"
        "C,10001,CS,101,01,3.000,Intro,MW,10:00 am-10:50 am,30,2,28,5,Hall 1\n"
        ",,,,,,,F,02:00 pm-03:50 pm,,,,,Lab\n"
        "C,10002,MA,101,01,1.000-6.000,Study,TBA,TBA,5,0,5,0,TBA\n",
        ["10001|CS-101|30|Intro|3|MW|10:00|10:50|Hall 1",
         "10001|CS-101|30|Intro|3|F|14:00|15:50|Lab",
         "10002|MA-101|5|Study|1 to 6||||"]),
    "banner tables": (
        "SSBSECT_CRN,SSBSECT_SUBJ_CODE,SSBSECT_CRSE_NUMB,SSBSECT_SEQ_NUMB,SSBSECT_MAX_ENRL,"
        "SSRMEET_MON_DAY,SSRMEET_TUE_DAY,SSRMEET_WED_DAY,SSRMEET_THU_DAY,SSRMEET_BEGIN_TIME,"
        "SSRMEET_END_TIME,SSRMEET_BLDG_CODE,SSRMEET_ROOM_CODE\n"
        "10001,CS,101,001,30,,T,,R,0930,1045,NH,12\n",
        ["10001|CS-101|30|||TR|09:30|10:45|NH 12"]),
    "peoplesoft": (
        "Class Nbr,Course ID,Subject,Catalog Nbr,Section,Descr,Cap Enrl,Room Capacity,Units,Pat,"
        "Mtg Start,Mtg End,Facil ID,Class Status\n"
        "4410,360,Astronomy (ASTR), 101,1,Stars,80,200,3.00,MWF,11:00:00 AM,11:50 AM,LH3,Active\n"
        "4411,361,Astronomy (ASTR), 102,1,Moons,80,200,3.00,MWF,,,,Cancelled Section\n",
        ["4410|ASTR-101|80|Stars|3|MWF|11:00|11:50|LH3"]),
    "colleague": (
        "Section Name,Short Title,Section Capacity,Min Cred,Max Cred,Days,Start Time,End Time\n"
        'MATH*132*A,Calculus,32,1,4,"MTTH\nF","1:30PM\n2:30PM","2:20PM\n3:20PM"\n',
        ["MATH*132*A|MATH*132|32|Calculus|1 to 4|MTR|13:30|14:20|",
         "MATH*132*A|MATH*132|32|Calculus|1 to 4|F|14:30|15:20|"]),
    "workday": (
        "Course Listing,Section,Enrolled/Capacity,Credit Hours,Meeting Patterns\n"
        "CS 101 - Intro,CS 101-01 - Intro,12/30,4,Mon/Wed | 9:00 AM - 9:50 AM | Hall 2\n",
        ["CS 101-01|CS 101|30|Intro|4|MW|09:00|09:50|Hall 2"]),
    "scraped": (
        "callNumber,courseCode,Course,maxEnrollment,creditHours,Days,Room\n"
        "10001.0,COMS W1004,Java,99.0,3 OR 4 hours.,TuTh 1:10pm-2:25pm,417\n",
        ["10001|COMS W1004|99|Java|3 or 4|TR|13:10|14:25|417"]),
    "departments": (
        "CRN,Department,Course Number,Cap\n10001,History,101,5\n10002,Physics,101,5\n",
        ["10001|History-101|5||||||", "10002|Physics-101|5||||||"]),
    "hinted": (
        "CRN,Course,Cap,Lec Days,Lec Start,Lec Finish,Exam Day,Exam Start\n"
        "10001,A1,5,TR,9:00,9:50,Fri,14:00\n", ["10001|A1|5|||TR|09:00|09:50|"]),
    "labels": (
        "Dept;Course;Section;Limit;Credits\nCS;101;01;9;1,5\nCS;101;02;9;1,5\nMA;101;01;9;3\n",
        ["CS-101-01|CS-101|9||1.5||||", "CS-101-02|CS-101|9||1.5||||",
         "MA-101-01|MA-101|9||3||||"]),
    "chinese": (
        "课程号,课序号,课程名称,学分,课容量,星期,开始时间,结束时间,上课地点\n"
        "30240243,1,操作系统,3,60,星期一,8:00,9:35,六教\n10421055,1,微积分,5,90,周三,13:30,15:05,一教\n",
        ["10421055-1|10421055|90|微积分|5|W|13:30|15:05|一教",
         "30240243-1|30240243|60|操作系统|3|M|08:00|09:35|六教"]),
    "standard names beat synonyms": (
        "section,course,capacity,title,CRN,Seats,Name,Department,Type\n"
        "S1,101,5,T,10001,7,N,Maths,LAB\n",
        ["S1|101|5|T|||||"]),
}


def rows_of(term, fields=FIELDS):
    return ["|".join(row[field] for field in fields) for row in term.export("sections")]


def choices(result):
    return [shlex.split(line) for line in result.stderr.splitlines() if line.startswith("    --")]


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(term, name):
    file, expected = LAYOUTS[name]
    term.import_sections(file)
    assert rows_of(term) == expected
    assert {row["component"] for row in term.export("sections")} == {""}


QUESTIONS = {
    "two columns": ("CRN,Course,Seats,Max Enrollment\n10001,A1,5,7\n",
                    ["--map", "capacity=Max Enrollment"], "capacity", "7"),
    "a doubtful column": ("CRN,Course,Room Cap\n10001,A1,5\n",
                          ["--map", "capacity=Room Cap"], "capacity", "5"),
    "one header twice": ("section,course,capacity,title,title\n1,A1,5,a,b\n",
                         ["--map", "title=title (E)"], "title", "b"),
    "terms": ("Semester,section,course,capacity\nFall 26,1,A1,5\nSpring 27,1,A1,6\n",
              ["--where", "Semester=Spring 27"], "capacity", "6"),
    "date order": ("section,course,capacity,start_date\n1,A1,5,02/03/2027\n",
                   ["--set", "date_order=dmy"], "start_date", "2027-03-02"),
    "clock": ("section,course,capacity,days,time\n1,A1,5,M,11:30-1:20\n",
              ["--set", "clock=12"], "end", "13:20"),
    "dates with no year": ("CRN,Course,Cap,Date (MM/DD)\n10001,A1,5,08/26-12/13\n",
                           ["--map", "dates="], "end_date", ""),
    "days under an unknown header": ("CRN,Course,Cap,Jours\n10001,A1,5,MWF\n",
                                     ["--map", "days=Jours"], "days", "MWF"),
    "weeks or their number": ("CRN,Course,Cap,Weeks\n10001,A1,5,16\n",
                              ["--map", "weeks="], "weeks", ""),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_doubt_stops_and_its_printed_option_settles_it(term, name):
    file, option, field, expected = QUESTIONS[name]
    assert option in choices(term.import_sections(file, status=1))
    assert rows_of(term) == []
    term.import_sections(file, *option)
    assert rows_of(term, [field]) == [expected]


def test_a_missing_field_is_asked_for_and_can_be_set(term):
    file = "section,course\n1,A1\n"
    assert ["--set", "capacity=NUMBER"] in choices(term.import_sections(file, status=1))
    assert ["--map", "course=HEADER"] in choices(
        term.import_sections("section,capacity\n1,5\n", status=1))
    assert term.import_sections(file + "2,A2\n", "--set", "capacity=x", status=1) \
        .stderr.count("error:") == 1
    term.import_sections(file, "--set", "capacity=25")
    assert rows_of(term, ["capacity"]) == ["25"]


def test_blank_capacities(term):
    file = "CRN,Course,Cap\n10001,A1,\n10002,A2,7\n"
    assert "closed, with 0 seats" in term.import_sections(file).stderr
    assert rows_of(term, ["capacity"]) == ["0", "7"]
    term.import_sections(file, "--map", "capacity=Cap", "--set", "capacity=3")
    assert rows_of(term, ["capacity"]) == ["3", "7"]


def test_one_date_settles_the_order_of_all(term):
    term.import_sections("section,course,capacity,start,end\n1,A1,5,02/03/2027,21/05/2027\n")
    assert rows_of(term, ["start_date", "end_date"]) == ["2027-03-02|2027-05-21"]


def test_dates_with_no_year_may_span_two(term):
    term.import_sections("CRN,Course,Cap,Dates\n10001,A1,5,12/14-01/08\n", "--set", "year=2026")
    assert rows_of(term, ["start_date", "end_date"]) == ["2026-12-14|2027-01-08"]


def test_periods_need_the_bells(term):
    file = "教学班号,课程代码,容量,上课时间\nB01-01,B01,60,1-16周(单) 星期三 第2-3节 教一101\n"
    assert "--set bells=" in term.import_sections(file, status=1).stderr
    term.import_sections(file, "--set", "bells=8:00-8:45,8:55-9:40,10:00-10:45")
    assert rows_of(term, ["days", "start", "end", "weeks", "room"]) == [
        "W|08:55|10:45|1, 3, 5, 7, 9, 11, 13, 15|教一101"]


def test_flags_do_not_tie_sections_together(term):
    result = term.import_sections("CRN,Course,Cap,Crosslist,Reserved\n10001,A1,5,Y,3\n")
    assert rows_of(term, ["crosslist", "reserved"]) == ["|"]
    assert "Crosslist is not read" in result.stderr and "Reserved is not read" in result.stderr


def test_wrong_options_name_the_alternatives(term):
    file = "section,course,capacity\n1,A1,5\n"
    for option, cause in [(["--map", "seats=capacity"], "the fields are"),
                          (["--map", "title=Nope"], "it has section, course, capacity"),
                          (["--where", "course=B1"], 'such as "A1"')]:
        assert cause in term.import_sections(file, *option, status=1).stderr


def test_oneroster(term):
    term.import_students(
        "sourcedId,status,enabledUser,role,username,givenName,familyName,identifier,email,"
        "password\n"
        "u1,active,true,student,ann,Ann,Example,77,ann@example.edu,secret\n"
        "u2,active,true,teacher,bo,Bo,Example,78,,\n"
        "u3,tobedeleted,true,student,cy,Cy,Example,79,,\n"
        "u4,,false,student,di,Di,Example,80,,\n"
        "u5,,true,student,li,明,李,81,,\n")
    assert [(row["student"], row["name"], row["email"]) for row in term.export("students")] == [
        ("u1", "Ann Example", "ann@example.edu"), ("u5", "李明", "")]


def real(name):
    if "MILLENNIUM_REAL_DATA" not in os.environ:
        pytest.skip("MILLENNIUM_REAL_DATA is not set")
    return Path(os.environ["MILLENNIUM_REAL_DATA"]) / name


def enrol_in(term, section):
    term.import_students(1)
    server = term.open().serve()
    assert server.login("s1").change(add=[section]).ok()["enrolled"] == [section]
    found = server.client.get(f"/sections/{section}").ok()
    return found, [(meeting["days"], meeting["start"], meeting["end"])
                   for meeting in found["meetings"]]


def test_rpi_catalog(term):
    result = term.import_sections(real("rpi-fall-2024.csv"))
    assert "Read 2667 rows" in result.stdout and "2224 added" in result.stdout
    assert result.stderr.count("not enforced") == 1
    section, meetings = enrol_in(term, "69774")
    assert (section["course"], section["credits"], section["capacity"]) == ("ARCH-4530", 5, 10)
    assert meetings == [(["mon", "thu"], "16:00", "17:50")]


def test_calvin_catalog(term):
    file = real("calvin-math-2019.csv")
    offered = choices(term.import_sections(file, status=1))
    for column, name in [("LocalMax", "19/FA"), ("GlobalMax", "20/SP"), ("RoomCapacity", "20/IN")]:
        answers = [["--map", f"capacity={column}"], ["--where", f"Term={name}"]]
        assert all(answer in offered for answer in answers)
        term.import_sections(file, "--dry-run", *answers[0], *answers[1])
    term.import_sections(file, "--map", "capacity=LocalMax", "--where", "Term=20/SP")
    assert enrol_in(term, "MATH-132-A")[1] == [(["mon", "wed", "thu", "fri"], "13:30", "14:20")]
