"""The catalog: one section, search, filters and paging."""

import itertools
import random
from urllib.parse import urlencode

import pytest
from api_school import meets, refusal


def found(client, **query):
    page = client.get("/sections?" + urlencode(query, doseq=True)).ok()
    assert page["total"] == len(page["sections"]) and page["next"] is None
    return [section["id"] for section in page["sections"]]


def test_a_section_shows_timed_and_untimed_meetings_apart(school):
    school.section("CS101-01", course="CS 101", prerequisites="Consent of the instructor",
                   corequisites="MA101",
                   meetings=meets("mon wed", "09:00", "09:50") + [{"room": "Online"}])
    section = school.show("CS101-01")
    assert [(m["days"], m["start"], m["end"]) for m in section["meetings"]] == [
        (["mon", "wed"], "09:00", "09:50")]
    assert [meeting["room"] for meeting in section["untimed_meetings"]] == ["Online"]
    assert (section["credits"], section["subject"], section["free"]) == (0, "CS", 10)
    assert not section["prerequisites_enforced"] and section["corequisites_enforced"]


@pytest.mark.parametrize("id", ["06710", "a/b c?", "<b>\"\\", "高数-01", "x" * 128])
def test_any_id_can_be_fetched(school, id):
    school.section(id, course="C1", title=id)
    assert school.show(id) == school.show(id)
    assert (school.show(id)["id"], school.show(id)["title"]) == (id, id)


def test_a_cached_section_follows_seats_edits_and_its_siblings(school):
    school.section("A-1", 2, crosslist="B-1", component="lecture")
    school.section("B-1", 2)
    assert (school.show("A-1")["free"], school.show("A-1")["components"]) == (2, [])
    school.student("ann").change(["B-1"]).ok()
    assert (school.show("A-1")["free"], school.show("A-1")["enrolled"]) == (1, 0)
    school.section("A-L", component="lab")
    assert sorted(school.show("A-1")["components"]) == ["lab", "lecture"]
    school.admin.patch("/admin/sections/A-1", {"title": "New"}).ok()
    assert school.show("A-1")["title"] == "New" and found(school.public, q="new") == ["A-1"]
    school.admin.delete("/admin/sections/A-1").ok()
    assert refusal(school.public.get("/sections/A-1"), 404) == ["unknown_section"]
    assert found(school.public, q="new") == []


def test_search_finds_every_word_in_any_case_and_spacing(school):
    school.section("1", course="CS 101", title="Intro to Programming", instructor="José Müller")
    school.section("2", course="CS102", title="Data Structures", instructor="Олег")
    school.section("X-77", course="MATH-101", title="高等数学 intro")
    for query, expected in {
        "": "1 2 X-77", "  ": "1 2 X-77", "cs101": "1", "Cs 102": "2", "cs-101": "1",
        "math101": "X-77", "x-77": "X-77", "INTRO": "1 X-77", "programming intro": "1",
        "intro data": "", "MÜLLER": "1", "jose": "1", "олег": "2", "数学": "X-77", "%": "",
        b"\xff\xc3": "",
    }.items():
        assert found(school.public, q=query) == expected.split(), query


def test_search_in_a_long_catalog_agrees_with_reading_every_title(school):
    dice = random.Random(1)
    ids = ["".join(letters) for letters in itertools.product("CDEFGH", repeat=3)][:193]
    titles = {id: " ".join("".join(dice.choices("abyz09ж.", k=dice.randint(1, 30)))
                           for _ in range(3)) for id in ids}
    school.term.import_sections([{"section": id, "course": id, "capacity": 1, "title": title}
                                 for id, title in titles.items()])
    school.admin.get("/admin/term").ok()
    for title in titles.values():
        start = dice.randrange(len(title))
        text = title[start:start + dice.choice([1, 2, 3, 4, 6, 90])]
        assert found(school.public, q=text, limit=200) == [
            id for id in titles if all(word in titles[id] for word in text.split())], text


def test_filters(school):
    school.section("CS1-a", 1, meetings=meets("mon", "09:00", "09:50"))
    school.section("CS2-a", meetings=meets("mon tue", "09:30", "10:30"))
    school.section("CSE1-a", meetings=meets("mon", "09:50", "10:40"))
    school.section("MA1-a", meetings=meets("fri", "09:00", "10:00"))
    school.section("MA1-b")
    ann = school.student("ann")
    ann.change(["CS1-a"]).ok()
    assert found(ann, subject="cs") == ["CS1-a", "CS2-a"]
    assert found(ann, subject="none") == found(ann, course="x" * 300) == []
    assert found(ann, course="ma 1") == ["MA1-a", "MA1-b"]
    assert found(ann, day="tue,fri") == found(ann, day=["tue", "fri"]) == ["CS2-a", "MA1-a"]
    assert found(ann, open=1, day="mon") == ["CS2-a", "CSE1-a"]
    assert found(ann, fits="true") == ["CS1-a", "CSE1-a", "MA1-a", "MA1-b"]
    assert found(ann, id=["MA1-b", "gone", "CS1-a"]) == ["CS1-a", "MA1-b"]
    assert ann.get("/sections?fits=1").headers["Cache-Control"] == "no-store"
    assert school.public.get("/sections?fits=1").status == 401
    assert {row["subject"]: row["sections"] for row in ann.get("/subjects").ok()["subjects"]} == {
        "CS": 2, "CSE": 1, "MA": 2}


def test_the_open_filter_follows_shared_seats(school):
    school.section("A-1", 1, crosslist="B-1")
    school.section("B-1", 1)
    ann = school.student("ann")
    assert found(ann, open=1) == ["A-1", "B-1"]
    ann.change(["A-1"]).ok()
    assert found(ann, open=1) == []
    ann.change(drop=["A-1"]).ok()
    assert found(ann, open=1) == ["A-1", "B-1"]


@pytest.mark.parametrize("query", ["", "q=c"])
def test_paging_survives_changes_between_pages(school, query):
    for number in range(10, 100, 10):
        school.section(f"C{number}")
    first = school.public.get(f"/sections?limit=3&{query}").ok()
    assert ([row["id"] for row in first["sections"]], first["total"]) == (["C10", "C20", "C30"], 9)
    school.admin.delete("/admin/sections/C30").ok()
    school.admin.delete("/admin/sections/C10").ok()
    school.section("C5")
    rest, cursor = [], first["next"]
    while cursor:
        page = school.public.get(f"/sections?limit=3&cursor={cursor}&{query}").ok()
        assert page["sections"]
        rest += [row["id"] for row in page["sections"]]
        cursor = page["next"]
    assert rest == [f"C{number}" for number in range(40, 100, 10)]


def test_bad_queries_name_the_parameter(school):
    assert found(school.public) == []
    for query in ["limit=0", "limit=-1", "limit=x", "limit=1" + "0" * 30, "cursor=!", "cursor=QQ",
                  "cursor=" + "Q" * 900, "day=monday", "day=,", "open=maybe", "id=a&" * 201]:
        reply = school.public.get("/sections?" + query)
        assert refusal(reply, 400) == ["invalid_request"]
        assert query.split("=")[0] in reply.json["detail"]


def test_an_import_beside_the_server_is_served_at_once(school):
    assert found(school.public) == []
    school.term.import_sections([{"section": "N1", "course": "N 1", "capacity": 1}])
    assert school.show("N1")["capacity"] == 1
    school.term.import_students(["new"])
    assert school.login("new").change(["N1"]).ok()["enrolled"] == ["N1"]
    school.term.close()
    assert school.admin.get("/admin/term").ok()["open"] is False


@pytest.mark.slow
def test_a_catalog_larger_than_the_cache_is_served_whole(school):
    rows = [{"section": f"S{n}", "course": f"C{n}", "capacity": 1,
             "description": f"{n} " + "x" * (6000 + n % 7 * 900)} for n in range(2000)]
    school.term.import_sections(rows)
    for _ in range(2):
        served, cursor = [], ""
        while cursor is not None:
            page = school.server.admin.get(f"/admin/sections?limit=5000&cursor={cursor}").ok()
            assert len(page["sections"]) == 1000
            served += [section["description"] for section in page["sections"]]
            cursor = page["next"]
        assert served == [row["description"] for row in rows]
