"""The options with which a page does in one request what otherwise takes two or three."""

from api_school import refusal


def test_signing_in_can_bring_the_record_and_the_cart(school):
    school.section("A-1")
    ann = school.student("ann")
    saved = ann.put("/me/cart", {"add": ["A-1"]})
    login = {"student": "ann", "code": school.term.codes["ann"]}
    assert "me" not in school.public.post("/login", login).ok()
    assert school.public.post("/login?me=1", login).ok()["me"] == {
        **ann.me(), "cart": saved.ok(), "cart_etag": saved.headers["ETag"]}
    assert refusal(school.public.post("/login?me=perhaps", login), 400) == ["invalid_request"]
    assert school.public.post("/login?me=1", {**login, "code": "A"}).status == 401


def test_saving_a_cart_can_check_it(school):
    school.section("A-1", 0)
    school.section("B-1")
    ann = school.student("ann")
    assert ann.put("/me/cart?check=1", {"add": ["B-1"]}).ok()["problems"] == []
    cart = {"add": ["A-1", "B-1"], "drop": []}
    checked = ann.put("/me/cart?check=1", cart)
    problems = ann.post("/me/check", cart).ok()["problems"]
    assert problems and checked.ok() == {**cart, "problems": problems}
    assert checked.headers["ETag"] == ann.get("/me/cart").headers["ETag"]
    assert ann.put("/me/cart?check=2", {}).status == 400
    assert ann.get("/me/cart").ok() == cart


def test_enrolling_from_the_cart_takes_those_courses_out_of_it(school):
    for section, seats in {"A-1": 5, "A-2": 5, "B-1": 0, "C-1": 5, "D-1": 5}.items():
        school.section(section, seats)
    ann = school.student("ann")
    ann.change(["D-1"]).ok()
    cart = ann.put("/me/cart", {"add": ["A-1", "B-1", "C-1"], "drop": ["D-1"]}).ok()
    assert ann.post("/me/changes?from_cart=1", {"add": ["A-1", "B-1"]}).status == 409
    assert ann.post("/me/changes?from_cart=1&dry_run=1", {"add": ["A-1"]}).ok()["cart"] == cart
    school.admin.delete("/admin/sections/C-1").ok()

    me = ann.post("/me/changes?from_cart=1", {"add": ["A-2"]}).ok()
    saved = ann.get("/me/cart")
    assert me["cart"] == saved.ok() == {"add": ["B-1"], "drop": ["D-1"]}
    assert me["cart_etag"] == saved.headers["ETag"] and me["enrolled"] == ["D-1", "A-2"]

    school.admin.patch("/admin/sections/B-1", {"capacity": 1}).ok()
    assert ann.post("/me/changes?from_cart=1", {"add": ["B-1"]}).ok()["cart"] == {
        "add": [], "drop": []}


def test_the_only_course_found_can_bring_its_matching_sections(school):
    school.section("A-1", title="Cello")
    school.section("A-2", title="Violin")
    school.section("B-1", title="Violin making")

    def found(query):
        return school.public.get(f"/courses?expand=1&{query}").ok()

    alone = school.public.get("/sections?id=B-1").ok()["sections"]
    for _ in range(2):
        assert found("q=making")["sections"] == alone
    assert [section["id"] for section in found("q=cello")["sections"]] == ["A-1"]
    assert "sections" not in found("q=violin")
    assert "sections" not in school.public.get("/courses?q=cello").ok()


def test_a_courses_row_follows_every_change_to_its_counts(school):
    school.section("A-1", 1, crosslist="X", instructor="Early")
    school.section("A-2", 1, instructor="Late")
    school.section("B-1", 1, crosslist="X")
    ann, bob = school.student("ann"), school.student("bob")

    def row(query=""):
        course = school.public.get(f"/courses?{query}").ok()["courses"][0]
        return course["seats"], course["waiting"]

    assert row() == ({"A-1": 1, "A-2": 1}, 0)
    assert row("q=late") == ({"A-2": 1}, 0)
    ann.change(["B-1"]).ok()
    assert row() == row("q=a") == ({"A-1": 0, "A-2": 1}, 0)
    bob.post("/me/waitlist", {"add": ["A-1"]}).ok()
    assert row() == ({"A-1": 0, "A-2": 1}, 1)
    school.admin.patch("/admin/sections/A-2", {"capacity": 7}).ok()
    assert row() == ({"A-1": 0, "A-2": 7}, 1)
    school.admin.delete("/admin/students/bob").ok()
    assert row() == ({"A-1": 0, "A-2": 7}, 0)
