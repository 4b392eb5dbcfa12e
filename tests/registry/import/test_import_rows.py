"""Rows that belong together, rows that are left out, and cells that speak of one meeting."""

import re
import shlex

from import_tools import stored

BELLS = "bells=8:00-8:45,9:00-9:45,10:00-10:45,11:00-11:45"
CONTINUED = ("Campus,CRN,Course,Cap,Days,Time\nN,10001,A1,5,M,9:00-9:50\n,,,,T,9:00-9:50\n"
             "S,10002,A2,{},W,9:00-9:50\n,,,,R,9:00-9:50\n")


def advice(result):
    return [shlex.split(option) for option in re.findall(r", use (--.*)", result.stderr)]


def test_further_meetings_follow_their_section_through_where(term):
    term.import_sections(CONTINUED.format(5), "--where", "Campus=N")
    assert stored(term, "section", "days") == ["10001|M", "10001|T"]
    term.import_sections(CONTINUED.format(5), "--where", "Campus!=S")
    assert stored(term, "section", "days") == ["10001|M", "10001|T"]


def test_rows_with_errors_can_be_left_out_as_advised(term):
    file = CONTINUED.format("ask") + "N,10003,A3,5,M,9:00-9:50,stray\n"
    assert advice(term.import_sections(file, status=1)) == [["--set", "skip_rows=4,6"]]
    assert stored(term, "section") == []
    for rows in ["4,x", "4,6,99"]:
        assert "not a list of the file's rows" in term.import_sections(
            file, "--set", f"skip_rows={rows}", status=1).stderr
    term.import_sections(file, "--set", "skip_rows=4,6")
    assert stored(term, "section", "days") == ["10001|M", "10001|T"]


def test_a_column_of_errors_can_be_left_out_as_advised(term):
    file = "CRN,Course,Cap,Credits\n10001,A1,5,3-0-0(9)\n"
    assert advice(term.import_sections(file, status=1)) == [["--map", "credits="]]
    term.import_sections(file, "--map", "credits=")
    assert stored(term, "section") == ["10001"]


def test_a_meetings_own_dates_beat_the_sections(term):
    term.import_sections("CRN,Course,Cap,Meeting Patterns,Start Date,End Date\n10001,A1,5,"
                         '"2027-01-06 - 2027-02-12 | Mon | 9:00 - 9:50 | Hall\n\n'
                         '2027-02-24 - 2027-04-07 | Mon | 9:00 - 9:50 | Hall",'
                         "2027-01-06,2027-04-07\n")
    assert stored(term, "start_date", "end_date", "room") == [
        "2027-01-06|2027-02-12|Hall", "2027-02-24|2027-04-07|Hall"]


def test_times_left_over_in_a_cell_are_not_taken_for_the_room(term):
    file = "CRN,Course,Cap,Meetings\n10001,A1,5,MW 9:00-9:50 and 14:00-14:50\n"
    assert "is not days and times" in term.import_sections(file, status=1).stderr


def test_a_row_for_each_date(term):
    file = "CRN;Course;Cap;Day;Date;Start;End\n10001;A1;5;{};24/02/2027;13:00;14:30\n"
    assert "other days" in term.import_sections(file.format("Seg"), status=1).stderr
    for day in ["Qua", ""]:
        term.import_sections(file.format(day))
        assert stored(term, "days", "start_date", "end_date") == ["W|2027-02-24|2027-02-24"]


def test_gaps_in_periods_and_even_weeks(term):
    term.import_sections('教学班号,课程代码,容量,上课时间,上课地点\nB-1,B01,60,'
                         '"周一第1,3,4节{第2-6周|双周};周二第2节{第1周}",甲;乙\n', "--set", BELLS)
    assert stored(term, "days", "start", "end", "weeks", "room") == [
        "M|08:00|08:45|2, 4, 6|甲", "M|10:00|11:45|2, 4, 6|甲", "T|09:00|09:45|1|乙"]


def test_first_and_last_period(term):
    term.import_sections("section,course,capacity,days,periods,last_period,weeks\n"
                         "1,A1,5,M,2,4,Every week\n", "--set", BELLS)
    assert stored(term, "start", "end", "weeks") == ["09:00|11:45|"]


def test_times_with_am_or_pm_say_nothing_of_those_without(term):
    file = ("section,course,capacity,days,time\n1,A1,5,M,1:00-1:50\n2,A2,5,M,6:00-8:45 PM\n"
            "3,A3,5,M,6:00-6:50 a.m.\n")
    assert "--set clock=12" in term.import_sections(file, status=1).stderr
    term.import_sections(file, "--set", "clock=12")
    assert stored(term, "start") == ["13:00", "18:00", "06:00"]


def test_what_is_not_a_shared_label_shares_no_seats(term):
    result = term.import_sections("CRN,Course,Cap,Cross-listed With\n"
                                  "10001,A1,5,MA 101\n10002,A1,5,MA 101\n")
    assert "Cross-listed With is not read" in result.stderr
    term.import_sections("section,course,capacity,crosslist\n3,A3,5,TBA\n")
    assert stored(term, "crosslist") == ["", "", ""]


def test_another_systems_components_are_pointed_out(term):
    file = "Class Nbr,Course,Cap,Component\n1001,A1,5,LEC\n1002,A1,5,IND\n"
    [option] = advice(term.import_sections(file))
    assert stored(term, "component") == ["LEC", "IND"]
    term.import_sections(file, *option)
    assert stored(term, "component") == ["", ""]


def test_scraped_prerequisites_keep_nobody_out(term):
    term.import_sections('CRN,Course,Cap,Prereqs\n10001,AS UN1404,5,AS UN1404\n'
                         '10002,BI S2501,5,"BI C2005\nF2005"\n10003,BI S1,5,"S5502\nS5503"\n')
    term.import_students(1)
    term.import_enrollments("student,section\ns1,10001\ns1,10002\ns1,10003\n")
    assert len(term.export("enrollments")) == 3


def test_student_lists(term):
    for file in ["sourcedId,role,userId,givenName,familyName\n1,student,x,Ann,Example\n",
                 "user_id,first_name,last_name,full_name\n2,Bo,Example,\n",
                 'Student,ID,SIS User ID\n"Example, Cy",44,3\n',
                 "Student ID,Name,Surname,Groups\n4,Di,Example,N/A\n"]:
        term.import_table("students", file)
    assert stored(term, "student", "name", "groups", table="students") == [
        "1|Ann Example|", "2|Bo Example|", "3|Example, Cy|", "4|Di Example|"]
