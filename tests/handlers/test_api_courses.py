"""The list of courses, ranking, and the filters that go beyond release 1's."""

import random
from urllib.parse import urlencode

import pytest
from api_school import meets, refusal

CATALOG = {
    "ARCH 2110": "Parametrics", "ARTS 1020": "The Renaissance", "ARTS 2": "Art and AI",
    "CHEM 1": "Aid in the Lab", "CS 101": "Programming", "CS 1010": "C++ for CS Majors",
    "CSCI 1100": "Computer Science I", "ETH 1": "CS and Society", "MATH 1010": "Calculus I",
    "MATH 1020": "Calculus II", "MATH 2010": "Multivariable Calculus", "PHYS 3": "Physics 3",
    "RUS 1": "Русская литература", "ZH 1": "高等数学（上）", "ZH 2": "大学物理Ⅱ"}


def load(school, rows):
    school.term.import_sections([{"capacity": 5, **row} for row in rows])
    school.admin.get("/admin/term").ok()


def listed(client, route, **query):
    """Every page's rows."""
    rows, cursor = [], ""
    while cursor is not None:
        page = client.get(f"/{route}?" + urlencode({**query, "cursor": cursor}, doseq=True)).ok()
        rows += page[route]
        cursor = page["next"]
    assert page["total"] == len(rows)
    return rows


def courses(client, **query):
    return [row["course"] for row in listed(client, "courses", **query)]


def sections(client, **query):
    return [row["id"] for row in listed(client, "sections", **query)]


def test_codes_come_first_then_whole_words_then_prefixes(school):
    load(school, [{"section": f"x{900 + n}", "course": course, "title": title}
                  for n, (course, title) in enumerate(CATALOG.items())])
    for query, expected in {
        "CS": "CS 101,CS 1010,CSCI 1100,ETH 1", "cs101": "CS 101,CS 1010", "cs-1010": "CS 1010",
        "cs 1100": "CSCI 1100", "AI": "ARTS 2,CHEM 1", "calculus 2": "MATH 1020,MATH 2010",
        "calc 2": "MATH 1020,MATH 2010", "calculus i": "MATH 1010,MATH 1020",
        "physics iii": "PHYS 3", "math 2": "MATH 2010,MATH 1020", "c++": "CS 1010",
        "metric": "ARCH 2110", "X904": "CS 101", "数学": "ZH 1", "学": "ZH 1,ZH 2", "上": "ZH 1",
        "物理2": "ZH 2", "数字": "", "%": "", b"\xff\xc3": "", "math 1021": "", "z" * 900: "",
        "progamming": "CS 101", "porgramming": "CS 101", "programminng": "CS 101",
        "brogram": "CS 101", "brogamming": "", "calculas 2": "MATH 1020,MATH 2010",
        "литиратура": "RUS 1",
    }.items():
        assert ",".join(courses(school.public, q=query, limit=2)) == expected, query
    assert sections(school.public, q="cs")[0] == "x900"
    assert sections(school.public, q="cs", sort="relevance")[0] == "x904"
    assert courses(school.public, q="cs", sort="catalog")[0] == "ARCH 2110"
    shown = school.term.run("course", "list", "calculus", "2").stdout.splitlines()
    assert [line.split("\t")[0] for line in shown[1:]] == ["MATH 1020", "MATH 2010"]


def test_a_word_is_found_however_far_into_a_title_and_is_in_place_only_at_its_own(school):
    load(school, [{"section": f"x{n}", "course": f"ART {n}", "title": "of " * n + "zebras"}
                  for n in range(40)] + [{"section": "y", "course": "ZOO 1", "title": "Zebras"}])
    assert courses(school.public, q="zebras") == [
        "ART 0", "ZOO 1", *(f"ART {n}" for n in range(1, 40))]
    assert courses(school.public, q="of " * 15 + "zebras")[0] == "ART 15"


def test_any_one_typo_is_forgiven_and_any_part_is_found(school):
    dice = random.Random(1)
    titles = {f"Q {n}": "".join(dice.choices("abcdeж", k=9)) for n in range(60)}
    load(school, [{"section": course, "course": course, "title": title}
                  for course, title in titles.items()])
    for course, title in titles.items():
        at = dice.randrange(7)
        head, (one, two), tail = title[:at], title[at:at + 2], title[at + 2:]
        part = title[at:at + 3]
        assert set(courses(school.public, q=part)) == {c for c in titles if part in titles[c]}
        typed = head + dice.choice([two + one, two, "z" + two, "z" + one + two]) + tail
        assert course in courses(school.public, q=typed), (title, typed)


@pytest.mark.parametrize("sort", ["relevance", "catalog"])
def test_each_course_is_one_row_however_its_sections_spell_it(school, sort):
    dice = random.Random(3)
    rows = [{"section": f"s{n}", "title": dice.choice(["Logic", "Logs", "Art"]),
             "course": dice.choice(["{} {}", "{}{}", "{}-{}"]).format(
                 dice.choice(["CS", "cs", "CSA", "MA"]), dice.randrange(20))} for n in range(300)]
    load(school, rows)
    for q in ["", "log", "art"]:
        expected = {}
        for row in rows:
            if q in row["title"].lower():
                key = row["course"].upper().replace(" ", "").replace("-", "")
                expected.setdefault(key, []).append(row["section"])
        found = listed(school.public, "courses", q=q, sort=sort, limit=7)
        assert (sorted(sorted(row["seats"]) for row in found)
                == sorted(map(sorted, expected.values())))


@pytest.mark.parametrize("sort", ["relevance", "catalog"])
def test_a_course_or_subject_is_whole_though_others_lie_among_its_rows(school, sort):
    """The catalog is in the order of codes as written, which puts 140 rows between these."""
    load(school, [{"section": f"f{n}", "course": f"CSA {n}", "title": "Logic"} for n in range(140)]
         + [{"section": id, "course": course, "title": title} for id, course, title in [
             ("a", "CS 101", "Logic"), ("b", "CS 102", "Logic"), ("c", "cs101", "Logic"),
             ("d", "ART 1", "Logis")]])
    client = school.public
    for q in ["", "lo", "logic"]:
        assert sections(client, q=q, course="CS101", sort=sort) == ["a", "c"]
        assert sections(client, q=q, subject="cs", sort=sort) == ["a", "b", "c"]
        found = listed(client, "courses", q=q, subject="CS", sort=sort, limit=1)
        assert [list(row["seats"]) for row in found] == [["a", "c"], ["b"]]
        for none in [{"subject": "X"}, {"course": "X 1"}, {"subject": "ART", "course": "CS 102"}]:
            assert sections(client, q=q, sort=sort, **none) == []
    assert courses(client, q="lgoic", subject="CS") == ["CS 101", "CS 102"]
    assert courses(client, q="logis", subject="CS") == [], "another subject's word is no typo"


def test_a_course_adds_up_the_sections_that_match(school):
    school.section("a", 1, course="MU 1", title="Violin", credits=1)
    school.section("b", 4, course="mu-1", title="Cello", credits=2, max_credits=3)
    school.section("c", course="MU 2")
    school.student("ann").change(["a"]).ok()
    first, _ = listed(school.public, "courses", limit=1)
    assert first == {"course": "MU 1", "subject": "MU", "title": "Violin", "titles_differ": True,
                     "credits": 1, "max_credits": 3, "components": [], "sections": 2,
                     "open_sections": 1, "free": 4, "waiting": 0, "seats": {"a": 0, "b": 4}}
    [cello] = listed(school.public, "courses", q="cello")
    assert (cello["title"], cello["sections"], cello["titles_differ"]) == ("Cello", 1, False)
    assert [row["free"] for row in listed(school.public, "courses", full=1)] == [0]


@pytest.mark.parametrize("query", [{}, {"q": "c"}, {"open": 1}])
def test_paging_courses_survives_a_cancellation(school, query):
    load(school, [{"section": f"C{n}-{m}", "course": f"C{n}"} for n in range(4) for m in "ab"])
    first = school.public.get("/courses?limit=2&" + urlencode(query)).ok()
    school.admin.delete("/admin/sections/C1-a").ok()
    rest = school.public.get("/courses?" + urlencode({**query, "cursor": first["next"]})).ok()
    assert [row["course"] for row in first["courses"] + rest["courses"]] == "C0 C1 C2 C3".split()


def test_filters_for_time_credits_eligibility_and_the_cart(school):
    school.section("A-1", credits=3, meetings=meets("mon", "08:00", "09:00"))
    school.section("B-1", credits=1, max_credits=4, meetings=meets("mon", "08:30", "12:00"))
    school.section("C-1", credits=2, max_credits=4, credits_either=True, prerequisites="Z1",
                   meetings=meets("tue", "13:00", "14:00"))
    school.section("D-1", 0, corequisites="A", meetings=meets("tue", "13:30", "15:00"))
    school.section("E-1")
    ann = school.student("ann")
    ann.change(["A-1"]).ok()
    ann.put("/me/cart", {"add": ["D-1"], "drop": ["A-1"]}).ok()
    school.term.close()
    for query, expected in [
            ({"from": "08:30"}, "BCDE"), ({"until": "12:00"}, "ABE"), ({"credits": 3}, "AB"),
            ({"min_credits": 3.5}, "BC"), ({"max_credits": 1}, "BDE"), ({"full": 1}, "D"),
            ({"waitlisted": 1}, ""), ({"eligible": 1}, "ABDE"), ({"fits": 1}, "ACDE"),
            ({"fits": 1, "cart": 1}, "ABDE"), ({"beside": "B-1"}, "BCDE")]:
        assert "".join(courses(ann, **query)) == expected, query
        assert "".join(id[0] for id in sections(ann, **query)) == expected, query
        options = [word for name, value in query.items() for word in
                   ["--" + name.replace("_", "-"), value][:1 + (value != 1 or "credits" in name)]]
        options += ["--student", "ann"] * bool(query.keys() & {"fits", "eligible"})
        shown = school.term.run("section", "list", *options).stdout.splitlines()
        assert "".join(line[0] for line in shown[1:]) == expected, options
    assert school.public.get("/courses?eligible=1").status == 401
    assert ann.get("/courses?eligible=1").headers["Cache-Control"] == "no-store"
    for query in ["from=9", "until=25:00", "credits=x", "credits=-1", "credits=1e9", "sort=best",
                  "cart=1", "cursor=QQ&q=a", "cursor=99999.QQBBAA&q=a"]:
        reply = ann.get("/courses?" + query)
        assert refusal(reply, 400) and query.split("=")[0] in reply.json["detail"], query


def test_the_index_follows_edits_that_it_survives(school):
    school.section("A-1", 1, title="Old")
    school.section("B-1", 1)
    school.student("ann").change(["A-1"]).ok()
    for section, edit, query, expected in [
            ("A-1", {"description": "x"}, {"q": "old", "open": 1}, []),
            ("A-1", {"capacity": 2}, {"q": "old", "open": 1}, ["A"]),
            ("A-1", {"capacity": 1, "crosslist": "B-1"}, {"open": 1}, []),
            ("B-1", {"capacity": 2}, {"open": 1}, ["B"]),
            ("B-1", {"meetings": meets("sun", "09:00", "10:00")}, {"day": "sun"}, ["B"]),
            ("A-1", {"instructor": "Young"}, {"q": "young"}, ["A"]),
            ("A-1", {"course": "C"}, {}, ["B", "C"])]:
        school.admin.patch(f"/admin/sections/{section}", edit).ok()
        assert courses(school.public, **query) == expected, edit


def test_start_has_what_the_page_needs(school):
    assert school.public.get("/start").ok()["usual_dates"] is None
    for id, last in [("A1-1", "2027-03-01"), ("B1-1", "2027-05-01"), ("B1-2", "2027-05-01")]:
        school.section(id, meetings=meets("mon", "09:00", "10:00", start_date="2027-01-11",
                                          end_date=last))
    start = school.student("ann").get("/start").ok()
    assert start["usual_dates"] == {"first": "2027-01-11", "last": "2027-05-01"}
    assert (start["session"]["student"], start["term"]["name"]) == ("ann", "Test Term")
    assert start["subjects"] == school.public.get("/subjects").ok()["subjects"]


def test_searches_in_a_real_catalog(school, real_data):
    school.term.import_sections(real_data / "rpi-fall-2024.csv")
    school.admin.get("/admin/term").ok()
    for query, title in {"calculus 2": "calculus ii", "calculas 1": "calculus i",
                         "data structres": "data structures"}.items():
        assert listed(school.public, "courses", q=query)[0]["title"].lower() == title
    assert listed(school.public, "courses", q="CS")[0]["subject"] == "CSCI"
    assert "AI" in listed(school.public, "courses", q="AI")[0]["title"].upper().split()
