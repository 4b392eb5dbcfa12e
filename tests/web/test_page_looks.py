"""The student's page in each language, before axe-core, and in its details."""

import re

import pytest

from small_school import CART, ENROLLED, meeting, section

pytestmark = pytest.mark.browser

SCROLLING = """
return [...document.querySelectorAll("html, #app *")].filter((e) => e.scrollHeight > e.clientHeight
  && (e.matches("html") || getComputedStyle(e).overflowY === "auto")).map((e) => e.id || e.tagName);
"""
HUES = """
return Object.fromEntries([...document.querySelectorAll(".course")].map((e) =>
  [e.querySelector("h3 span").innerText, e.style.getPropertyValue("--hue")]));
"""


def test_chinese_by_the_browsers_language_and_english_by_the_switch(school, page):
    page.prefer_languages("fr,zh-CN,en")
    school.add(section("中文1-1", "高等数学"))
    school.admin.post("/admin/students/ada/changes", {"add": ["CS101-1"]}).ok()
    page.open(school.url).see("AI 模型", "#status")
    assert page.run("return document.documentElement.lang") == "zh-Hans"
    page.press("登录")
    page.fill("学号", "ada")
    page.fill("访问码", school.term.codes["ada"])
    page.confirm("登录")
    page.choose("加入", "MA201-1")
    page.see("选修 MA201 须先通过 MA101。 如果你已在别处修过", "#courses")
    page.see("周五 09:00–09:50", "#courses")
    page.press("通知，1 条未读")
    page.see("教务处已为你选上 CS101（教学班 CS101-1）。", "dialog")
    page.confirm("完成")
    theirs = "Millennium Spring Ada Example English Drawing Cells Programming Research Calculus"
    assert set(re.findall("[A-Z]?[a-z]{3,}", page.text())) <= {*theirs.split(), "Algebra", "ada"}
    page.assert_accessible()

    page.fill("语言", "en")
    page.see("you must first have passed MA101", CART)
    page.open(school.url).see("Registration is open")
    page.fill("Search course, title or instructor", "数学")
    page.see("中文1-1", ".section")


def test_text_from_right_to_left_keeps_its_direction(school, page):
    title = "مقدمة (1)!"
    school.add(section("AB1-1", title, description=title))
    school.change("ada", add=["AB1-1"])
    school.sign_in(page).press("Swap AB1")
    page.see(title, "dialog")
    directions = page.run("""return [...document.querySelectorAll("body *")]
        .filter((e) => e.checkVisibility() && e.lastChild?.nodeValue === arguments[0])
        .map((e) => getComputedStyle(e).direction)""", title)
    assert directions == ["rtl"] * 3


@pytest.mark.parametrize("size, scheme", [((1366, 768), "light"), ((360, 740), "dark")])
def test_axe_finds_nothing_in_any_view(school, page, size, scheme):
    def check(text, css="body"):
        page.see(text, css)
        page.assert_accessible()
        page.assert_usable()

    def pane(name):
        if size[0] < 900:
            page.press(name, ".tabs")

    school.add(section("AR100-2", "Drawing", meeting("fri", "10:00", "12:00")))
    school.change("bo", add=["AR100-1"])
    school.server.login("ada").post("/me/waitlist", {"add": ["AR100-1"]}).ok()
    for _ in range(6):
        for verb in "drop", "add":
            school.admin.post("/admin/students/ada/changes", {verb: ["CS101-1"]}).ok()
    page.resize(*size)
    page.devtools("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])
    page.open(f"{school.url}/?q=zzzzzz").press("Sign in")
    check("Access code", "dialog")
    page.confirm("Cancel")
    check("No courses match")

    school.sign_in(page).press("Notices, 11 unread")
    check("The registrar enrolled you", "dialog")
    page.confirm("Done")
    page.choose("Swap", "CS101-2")
    check("This replaces", "dialog")
    page.press("Close")
    page.press("Add BI110")
    page.choose("Add", "MA101-1")
    check("Collides with CS101")
    pane("Timetable")
    check("MA101", ".block")
    pane("My courses")
    check("1 problem to settle")
    page.press("Find timetables")
    check("No timetable works", "dialog")
    page.press("Remove MA101 from the cart")
    page.press("Fri")
    page.press("Block out")
    check("Kept free", "dialog")
    page.press("Close")
    page.press("Drop CS101")
    check("You give up", "dialog")
    page.confirm("Cancel")

    school.admin.put("/admin/lottery", {}).ok()
    page.see("Nothing ranked yet")
    pane("Catalog")
    page.choose("Rank", "MA101-1")
    pane("My courses")
    check("1 of")
    page.press("About the lottery")
    check("Seed's hash", "dialog")


def test_nothing_scrolls_that_need_not_and_an_empty_cart_is_small(school, page):
    school.sign_in(page, url=f"{school.url}/?q=cs").see("2 courses")
    for size in (1366, 768), (1366, 650), (1920, 1080):
        page.resize(*size)
        assert page.run(SCROLLING) == []
        assert page.run(f"return document.querySelector('{CART}').offsetHeight") < 120


def test_courses_keep_their_colours_after_a_reload(school, page):
    school.sign_in(page)
    for one in "MA201-1", "CS101-1", "AR100-1":
        page.choose("Add", one)
    page.press("Remove MA201 from the cart")
    page.press("Enrol in 2 courses")
    page.see("Your cart is empty", CART)
    before = page.run(HUES)
    page.open(school.url).see("CS101", ENROLLED)
    assert page.run(HUES) == before and len(set(before.values())) == 2
