"""Prerequisites as catalogs word them."""

import csv
import io
import re
from pathlib import Path

CASES = Path(__file__).parent / "cases"

# The words, what must be passed first, and what may be taken alongside.
WORDINGS = [
    ("Prerequisites: ZOO 100, ZOO 101, and ART 20C.", "ZOO 100 and ZOO 101 and ART 20C", ""),
    ("ZOO 100, 101 or 102", "ZOO 100 or ZOO 101 or ZOO 102", ""),
    ("One of ZOO 100, ZOO 101; either ART 100 or ART 101",
     "(ZOO 100 or ZOO 101) and (ART 100 or ART 101)", ""),
    ("ZOO 100, ART 100, and one of the following: ART 110, ART 120, or ART 130",
     "ZOO 100 and ART 100 and (ART 110 or ART 120 or ART 130)", ""),
    ("ZOO 100 and ZOO 101, or ZOO 150", "(ZOO 100 and ZOO 101) or ZOO 150", ""),
    ("ZOO 100 or ZOO 101, and ART 100", "(ZOO 100 or ZOO 101) and ART 100", ""),
    ("ZOO 100 and ZOO 101 or the instructor's permission", "ZOO 100 and ZOO 101", ""),
    ("ZOO 100; ZOO 101; or consent of the department.", "ZOO 100 and ZOO 101", ""),
    ("A grade of B- or better in ZOO 100 and ZOO 101", "ZOO 100 >= B- and ZOO 101 >= B-", ""),
    ("(Undergraduate level ZOO 100 Minimum Grade of C or Graduate level ZOO 500 Minimum Grade of "
     "B) and ART 100", "(ZOO 100 >= C or ZOO 500 >= B) and ART 100", ""),
    ("Take ZOO-100 or ZOO*101; Minimum grade C;", "ZOO 100 >= C or ZOO 101 >= C", ""),
    ("ZOO 100: Barn Owls of the World. Restricted to majors.", "ZOO 100", ""),
    ("ZOO 100; credit or concurrent registration in ART 100 or ART 101", "ZOO 100",
     "ART 100 or ART 101"),
    ("ZOO 100 (may be taken concurrently)", "", "ZOO 100"),
    ("ZOO 100 or concurrent enrollment in ZOO 101", "", "ZOO 100 or ZOO 101"),
    ("Prerequisite: ZOO 100. Corequisite: ART 100.", "ZOO 100", "ART 100"),
    ("先修课程：ZOO100和ZOO101", "ZOO100 and ZOO101", ""),
    # A clear part and an unclear one.
    ("ZOO 100 and junior standing", "ZOO 100", ""),
    ("Junior or senior standing; ZOO 100; consent of instructor", "ZOO 100", ""),
    ("ZOO 100; ZOO 101 or ZOO 102 is recommended", "ZOO 100", ""),
    ("ZOO 100; ZOO 101 or equivalent experience", "ZOO 100", ""),
    # Nothing is certain.
    *((words, "", "") for words in [
        "ZOO 100 or graduate standing", "ZOO 100, ZOO 101", "ZOO 100/ZOO 101",
        "ZOO 100, ZOO 101, and ZOO 102 are recommended", "Recommended: ZOO 100; ZOO 101",
        "Two of the following: ZOO 100; ZOO 101; ZOO 102", "One of: ZOO 100; ZOO 101; ZOO 102",
        "Any two of ZOO 100, ZOO 101, and ZOO 102", "ZOO 100; ZOO 101; or ZOO 102",
        "Prerequisite: ZOO 100 and ZOO 101 or ZOO 102", "ZOO 100; ZOO 101, or equivalent",
        "ZOO 100, and ZOO 101 or graduate standing", "ZOO 100; waived for nurses",
        "ZOO 100. Alternatively, ART 100.", "ZOO 100. Or a placement test.",
        "ZOO 100. May be taken concurrently.", "For majors, ZOO 100 and ZOO 101",
        "Not open to students with ZOO 100 and ZOO 101", "ALEKS 70 and Phase 2",
        "ZOO 100-105 and x",
        "GPA 3.0 and 60 credits", "ZOO 100 und ZOO 101 empfohlen", "Prerequisite: OWN 100",
        "(" * 300 + "ZOO 100", "Prerequisite: (ZOO 100 or ZOO 101", "one of", "or ZOO 100"]),
]


def catalog(column, texts):
    out = io.StringIO()
    csv.writer(out).writerows([["section", "course", "capacity", column]] + [
        [f"{i:03}", "OWN 100", 9, text] for i, text in enumerate(texts)])
    return out.getvalue()


def expressions(term):
    return [(row["prerequisites_expression"], row["corequisites_expression"])
            for row in term.export("sections")]


def test_wordings(term):
    term.import_sections(catalog("prerequisites", [row[0] for row in WORDINGS]))
    assert [(row[0], *found) for row, found in zip(WORDINGS, expressions(term))] == WORDINGS
    assert "0 changed" in term.import_sections(term.run("export", "sections").stdout).stdout


def test_inside_a_description(term):
    term.import_sections(catalog("description", [
        "Owls. Same as ZOO 300. Prerequisite: ZOO 100 and ZOO 101. Offered in spring.",
        "Owls. Recommended prerequisite: ZOO 100.", "A prerequisite for ZOO 100."]))
    assert expressions(term) == [("ZOO 100 and ZOO 101", ""), ("", ""), ("", "")]


def test_the_rules_go_by_the_expression(term):
    warnings = term.import_sections(CASES / "prerequisite-wording.csv").stderr
    assert "ZOO 100 or equivalent" in warnings
    term.import_students("student\nNEW\nWEAK\nGOOD\n")
    for student, grade in ("WEAK", "D"), ("GOOD", "B"):
        term.run("import", "completed", "-",
                 input=f"student,course,grade\n{student},ZOO 100,{grade}\n")

    def allowed(student):
        return "".join(section for section in "1234567" if term.run(
            "enroll", student, section, "--dry-run", status=None).returncode == 0)

    assert [allowed(name) for name in ("NEW", "WEAK", "GOOD")] == ["5", "1257", "123567"]


def test_every_way_of_editing_follows_the_words_and_warns(term):
    term.run("section", "add", "A", "course=A1", "capacity=1", "prerequisites=Take ZOO 100")
    assert expressions(term) == [("ZOO 100", "")]
    edit = term.run("section", "edit", "A", "prerequisites=ZOO 101 and a telescope")
    assert "only ZOO 101" in edit.stderr
    with term.serve() as server:
        registrar = server.connect(term.token)
        reply = registrar.patch("/admin/sections/A", {"prerequisites": "ZOO 102 or a telescope"})
        assert "not enforced" in reply.json["warnings"][0]
        assert not reply.json["section"]["prerequisites_enforced"]
        reply = registrar.patch("/admin/sections/A", {"prerequisites": "ZOO 103 or consent"})
        assert reply.json["section"]["prerequisites_enforced"] and not reply.json["warnings"]
    term.run("section", "edit", "A", "prerequisites_expression=ZOO 103 or ZOO 104")
    assert "overruled" in term.run("section", "edit", "A", "prerequisites=Take ZOO 105").stderr
    assert expressions(term) == [("ZOO 103 or ZOO 104", "")]
    term.run("section", "edit", "A", "prerequisites_expression=a telescope", status=1)
    term.run("section", "edit", "A", "prerequisites=", "prerequisites_expression=")
    assert expressions(term) == [("", "")]


def test_a_section_of_release_1_decides_as_it_did(make_term, release_1):
    term = make_term(program=release_1)
    file = catalog("prerequisites", ["Prerequisite: ZOO 100."])
    term.import_sections(file)
    term.program = make_term().program
    term.run("section", "edit", "000", "title=Owls")
    term.import_sections(file)
    assert expressions(term) == [("", "")]


def test_uiuc(term, real_data):
    """A text names only courses if nothing is left of it but joining words and punctuation."""
    course = r"[A-Z]{2,4} \d{3}"
    with open(real_data / "uiuc-summer-2026.csv", encoding="utf-8") as file:
        descriptions = sorted({row["Description"] for row in csv.DictReader(file)
                               if "Prerequisite:" in row["Description"]})
    term.import_sections(catalog("description", descriptions))
    plain = enforced = 0
    for description, (before, alongside) in zip(descriptions, expressions(term)):
        words = description.split("Prerequisite:", 1)[1]
        named, kept = (set(re.findall(course, text)) for text in (words, f"{before} {alongside}"))
        assert kept <= named, words
        assert not alongside or re.search("concurrent|registration", words, re.I), words
        joining = rf"{course}|\b(?i:and|or|either|one of|the following)\b|[\s.,;:()]"
        if named and not re.sub(joining, "", words):
            plain += 1
            enforced += kept == named
    print(f"{enforced} of {plain}")
    assert plain > 50 and enforced >= 0.8 * plain


def test_the_summary_tells_the_sections_of_one_course_apart(term):
    """Each row differs from the one above it in one cell."""
    result = term.import_sections(
        "section,course,capacity,prerequisites,corequisites,description\n"
        "1,ZOO 200,5,ZOO 100,,\n2,ZOO 200,5,Juniors only,,\n3,ZOO 200,5,,,\n"
        "4,ZOO 200,5,,,Prerequisite: ZOO 100.\n"
        "5,ZOO 200,5,,A strong stomach,Prerequisite: ZOO 100.\n")
    assert "prerequisites enforced in 3 and not in 1" in result.stdout
    assert re.findall(r"(\d) section has .* to students and (.*)", result.stderr) == [
        ("1", "not enforced"), ("1", "enforced only in part")]
