"""No failure becomes a pass, and no pass a failure, whatever the headers, words and scale."""

import pytest
from import_tools import CASES, choices, import_answering, stored


@pytest.fixture
def school(term):
    term.import_students(CASES / "students.csv")
    term.import_sections(CASES / "gated-section.csv")
    return term


def grades(term):
    return stored(term, "grade", table="completed")


def two(header, first, second):
    return f"Student ID;Course;{header}\n0012345;ZOO 100;{first}\nab123;ZOO 100;{second}\n"


def scale(name, mark):
    return [f"--set grade_scale={name}", ("--set pass_mark=NUMBER", f"--set pass_mark={mark}")]


FILES = {
    "Banner's header": (CASES / "grades-strange-header.csv", [], ["F", "W"]),
    "statuses": (CASES / "grades-status.csv", [], ["W", "IP"]),
    "decimal commas": (CASES / "grades-decimal-comma.csv", [], ["3.5", "0"]),
    "out of 20": (CASES / "grades-other-scale.csv", scale(20, 10), ["F", "2.8"]),
    "out of 10": (two("Cijfer", "5,5", "4"), scale(10, "5,5"), ["1", "F"]),
    "fractions": (two("Grade", "3/20", "4/20"), scale(20, 10), ["F", "F"]),
    "german": (two("Note", "1,0", "5,0"), ["--map grade=Note", "--set grade_scale=german"],
               ["4", "F"]),
    "german passes": (two("Endnote", "1,3", "4,0"), ["--set grade_scale=german"], ["3.7", "1"]),
    "a low percentage": (two("Grade", "3", "85"), scale(100, 60), ["F", "85"]),
    "percentages": (two("Grade", "55", "85"), [], ["55", "85"]),
    "an unknown header": (two("Xq", "F", "B"), ["--map grade=Xq"], ["F", "B"]),
    "words": (two("Ausgang", "nicht bestanden", "bestanden"), ["--map status=Ausgang"], ["F", "P"]),
    "an unknown status": (two("Grade;Xq", "B;Withdrawn", "A;Completed"), ["--map status=Xq"],
                          ["W", "A"]),
    "only a remark": (two("Remark", "seen", ""), ["--set blank_grade=P"], ["P", "P"]),
    "only a term": (two("Term", "Fall", "Fall"), [], ["", ""]),
}


@pytest.mark.parametrize("name", FILES)
def test_grades(school, name):
    file, answers, expected = FILES[name]
    import_answering(school, "completed", file, *answers)
    assert grades(school) == expected


def test_no_advice_makes_a_pass_of_a_failure(school):
    assert "--map grade=" not in school.import_completed(two("Grade", "?", "F"), status=1).stderr
    assert choices(school.import_completed(two("Xq", "F", "B"), status=1)) == [
        ["--map", "grade=Xq"], ["--set", "blank_grade=IP"]]
    assert "does not say" in school.import_completed(two("Status", "Q", "Q"), status=1).stderr


def test_a_pass_mark_decides_who_may_enrol(school):
    result = school.import_completed(two("Mark", "45", "39"), "--set", "pass_mark=40")
    assert "1 pass; 1 failure or withdrawal; 0 in progress" in result.stdout
    school.import_enrollments("student,section\n0012345,ZOO200-01\n")
    school.import_enrollments("student,section\nab123,ZOO200-01\n", status=1)


@pytest.mark.parametrize("options, cause", [
    (["grade_scale=x"], "highest grade"), (["grade_scale=10", "pass_mark=11"], "within the scale"),
    (["grade_scale=10", "pass_mark=5"], "beyond the scale"), (["blank_grade=A"], "not one of")])
def test_a_wrong_scale_is_refused(school, options, cause):
    sets = [word for option in options for word in ["--set", option]]
    assert cause in school.import_completed(two("Grade", "16", "7"), *sets, status=1).stderr


def test_a_later_failure_replaces_only_a_mark_in_progress_unless_asked(school):
    school.import_completed(two("Grade", "B", "IP"))
    assert "replace_passes=yes" in school.import_completed(two("Grade", "F", "F")).stderr
    assert grades(school) == ["B", "F"]
    school.import_completed(two("Grade", "F", "F"), "--set", "replace_passes=yes")
    assert grades(school) == ["F", "F"]
