"""How columns are matched, in the layouts of several systems, and what is asked."""

import pytest
from import_tools import choices
from support.real import real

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
    "a column for each meeting": (
        "CRN,Course,Cap,Days1,Room1,Days2,Room2,Days3,Room3\n"
        "10001,A1,5,MoWe 9:00am - 9:50am,Hall,Fr 1:00pm - 2:50pm,Lab,,\n",
        ["10001|A1|5|||MW|09:00|09:50|Hall", "10001|A1|5|||F|13:00|14:50|Lab"]),
    "those columns backwards": (
        "CRN,Course,Cap,Days3,Days2,Days1\n10001,A1,5,,Fr 1:00pm - 2:50pm,Mo 9:00am - 9:50am\n",
        ["10001|A1|5|||M|09:00|09:50|", "10001|A1|5|||F|13:00|14:50|"]),
    "a total of the labels": (
        "Course,Sec,Cap\nA1,1,5\nA2,1,6\nTotal,2,11\n", ["A1-1|A1|5||||||", "A2-1|A2|6||||||"]),
    "a lab beside the lecture": (
        "CRN,Course,Cap,Days,Begin Time,End Time,Lab Days,Lab Begin Time,Lab End Time\n"
        "10001,A1,5,MW,0900,0950,R,1400,1550\n10002,A2,5,F,0900,0950,,,\n",
        ["10001|A1|5|||MW|09:00|09:50|", "10001|A1|5|||R|14:00|15:50|",
         "10002|A2|5|||F|09:00|09:50|"]),
    "repeated headers, and rooms among the days": (
        "CRN,Course,Cap,Time,Venue,Time,Venue\n"
        '10001,A1,5,"M (T2) F (T2) 08:00-09:00 ,W (T2) 09:00-10:00",T2,Th 14:00-17:00,Lab\n',
        ["10001|A1|5|||MF|08:00|09:00|T2", "10001|A1|5|||W|09:00|10:00|T2",
         "10001|A1|5|||R|14:00|17:00|Lab"]),
    "a line for each whole meeting": (
        "Class,Course,Section,Cap,Days & Times,Room,Meeting Dates\n"
        '2084,A1,01-LEC,5,"MoWe 4:00PM-5:30PM\nFr 9:00AM-9:50AM","Hall\nLab",'
        '"1/13/2027 - 5/6/2027\n1/13/2027 - 3/6/2027"\n',
        ["2084|A1|5|||MW|16:00|17:30|Hall", "2084|A1|5|||F|09:00|09:50|Lab"]),
    "a summary beside whole meetings": (
        "CRN,Course,Cap,Days,Meeting Pattern,Meetings\n"
        "10001,A1,5,TRF,TTh 2pm-3pm; F 1pm-2pm,TTh 2pm-3pm; F 1pm-2pm\n",
        ["10001|A1|5|||TR|14:00|15:00|", "10001|A1|5|||F|13:00|14:00|"]),
    "further meetings that repeat the course": (
        "Class Nbr,Subject,Catalog Nbr,Cap,Days,Time\n1001,AR,211,5,M,1230-2PM\n"
        ",AR,211,,WF,1030-12PM\n",
        ["1001|AR-211|5|||M|12:30|14:00|", "1001|AR-211|5|||WF|10:30|12:00|"]),
    "the meetings of a cancelled section": (
        "CRN,Course,Cap,Status,Days,Time\n10001,A1,5,Open,M,9:00-9:50\n"
        "10002,A2,5,Cancelled,T,9:00-9:50\n,,,,F,9:00-9:50\n", ["10001|A1|5|||M|09:00|09:50|"]),
    "kept by hand": (
        'Class #,Subject,Cat#,Sect#,Course Name,Crdt,Hrs,Enr Cap\n,,,,SCIENCE,,,\n'
        '17020,EE,105,600,Circuits,3,4,20\n17021,"""","""",60L,Bench,0,2,10\n',
        ["17020|EE-105|20|Circuits|3||||", "17021|EE-105|10|Bench|0||||"]),
    "stand-ins for no time": (
        "CRN,Course,Cap,Days,Start,End\n10001,A1,5,0,HOURS ARR,0\n10002,A2,5,M,9:00,9:50\n",
        ["10001|A1|5||||||", "10002|A2|5|||M|09:00|09:50|"]),
    "a section's own credits, where some have them": (
        "CRN,Course,Cap,Credit Hours,Section Credit Hours\n"
        "10001,A1,5,3 OR 4 hours.,3 hours\n10002,A1,5,3 OR 4 hours.,4 hours\n"
        "10003,A2,5,2 hours.,\n",
        ["10001|A1|5||3||||", "10002|A1|5||4||||", "10003|A2|5||2||||"]),
    "a call number and a class id": (
        "course_code,call_number,class_id,cap\nAB W1001,06710,W1001-20271-001,5\n",
        ["06710|AB W1001|5||||||"]),
    "lettered labels": (
        'CRN,Time/Days,Course,Section,Cap\n42022,"3:10 - 4:30 PM, MW",EC 012,A01,5\n',
        ["42022|EC 012|5|||MW|15:10|16:30|"]),
    "padded labels": (
        "courseCode,section,quota\nAC1006,00001,5\nAC2005,00001,6\n",
        ["AC1006-00001|AC1006|5||||||", "AC2005-00001|AC2005|6||||||"]),
    "seats before those taken": (
        "课程号,教学班号,限数/已选\n0483,0483-1,120/30\n", ["0483-1|0483|120||||||"]),
    "durations": (
        "Module,Section,Places,Day,Start,Duration\nAB100,L1,5,Monday,9:00,1:30\n"
        "AB100,P1,5,Friday,14:00,50\n",
        ["L1|AB100|5|||M|09:00|10:30|", "P1|AB100|5|||F|14:00|14:50|"]),
    "least credits apart": (
        "CRN,Course,Credit Hrs Min,Credit Hrs,Maximum Enrollment\n"
        "33070,PH 101,,4,30\n33072,PH 603,1,6,10\n",
        ["33070|PH 101|30||4||||", "33072|PH 603|10||1 to 6||||"]),
    "german": (
        "Modulnummer;Titel;Gruppe;Wochentag;Von;Bis;Raum;Plätze\n"
        "IN-101;Logik;1;Di, Do;08:15;09:45;H1;120\n",
        ["1|IN-101|120|Logik||TR|08:15|09:45|H1"]),
    "standard names beat synonyms": (
        "section,course,capacity,title,CRN,Seats,Name,Department,Type\n"
        "S1,101,5,T,10001,7,N,Maths,LAB\n",
        ["S1|101|5|T|||||"]),
}


def rows_of(term, fields=FIELDS):
    return ["|".join(row[field] for field in fields) for row in term.export("sections")]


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
    "the room's capacity": ("Class Nbr,Course,Cap Enrl,Capacity\n1001,A1,5,60\n",
                            ["--map", "capacity=Cap Enrl"], "capacity", "5"),
    "seats that are left": ("Seats,CRN,Course,XLST CAP\n2,10001,A1,25\n",
                            ["--map", "capacity=XLST CAP"], "capacity", "25"),
    "two days": ("section,course,capacity,days\n1,A1,5,Tue-Thu\n",
                 ["--set", "day_dash=and"], "days", "TR"),
    "three days": ("CRN,Course,Cap,Schedule\n10001,A1,5,M-W 9:00-9:50\n",
                   ["--set", "day_dash=through"], "days", "MTW"),
    "a padded clock": ("CRN,Course,Cap,Days,Time\n10001,A1,5,M,01:00-01:50\n",
                       ["--set", "clock=12"], "start", "13:00"),
    "meetings beside standard names": ("section,course,capacity,Horaire\n1,A1,5,Mon 9:00-9:50\n",
                                       ["--map", "meetings=Horaire"], "start", "09:00"),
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
