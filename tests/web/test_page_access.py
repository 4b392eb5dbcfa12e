"""Both pages on a phone, by keyboard, in the dark, and with markup for data."""

import pytest
from selenium.webdriver.common.keys import Keys

from small_school import ENROLLED, meeting, section

pytestmark = pytest.mark.browser

LONG = "Donaudampfschifffahrtselektrizitätenhauptbetriebswerkbauunterbeamtengesellschaft"
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"

# The least contrast between any text and the nearest background colour behind it (WCAG 2).
LEAST_CONTRAST = """
const light = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map((part) => part / 255)
  .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4))
  .reduce((sum, c, at) => sum + c * [0.2126, 0.7152, 0.0722][at], 0.05);
const behind = (e) => getComputedStyle(e).backgroundColor.startsWith("rgba")
  ? behind(e.parentElement) : getComputedStyle(e).backgroundColor;
return [light(behind(document.body)), Math.min(...[...document.querySelectorAll("#app *")]
  .filter((e) => e.checkVisibility() && [...e.childNodes].some((n) => n.nodeValue?.trim()))
  .map((e) => light(getComputedStyle(e).color) / light(behind(e)))
  .map((ratio) => Math.max(ratio, 1 / ratio)))];
"""


def tab_to(page, name, most=80):
    for _ in range(most):
        if page.focused() == name:
            return
        page.keys(Keys.TAB)
    pytest.fail(f"Tab never reaches {name!r}")


def visit(page, school, fragment, text):
    page.driver.get(f"{school.url}/admin#/{fragment}")
    page.see(text, "main")


def test_student_page_at_360_pixels(school, page):
    school.add(section("AA1-1", LONG, meeting("sat sun", "07:00", "22:00", room=LONG)))
    page.resize(360, 700)
    school.sign_in(page).choose("Add", "AA1-1")
    page.assert_usable()
    page.choose("Add", "BI110-1")
    page.press("BI110-L1", ".options")
    page.control("Enrol now")
    page.assert_usable()
    page.confirm("Add to cart")
    page.press("Timetable")
    page.see("BI110", ".block.cart")
    page.assert_usable()
    page.press("My courses")
    page.press("Enrol in 2 courses")
    page.see(LONG, ENROLLED)
    page.assert_usable()


def test_registrar_page_at_360_pixels(school, page):
    school.add(section("AA1-1", LONG, meeting("sat", "07:00", "22:00", room=LONG)))
    school.change("ada", add=["AA1-1"])
    page.resize(360, 700)
    page.sign_in_as_registrar(school.url, school.term.token).assert_usable()
    views = {"sections": "Algebra", "students": "Ada Example", "students?id=ada": "Overrides",
             "term": "Basics", "lottery": "New lottery", "import": "Choose a file",
             "export": "Tables", "tokens": "New token", "sections?id=AA1-1": "Class list"}
    for fragment, text in views.items():
        visit(page, school, fragment, text)
        page.assert_usable()
    page.press("Edit")
    page.control("Add a meeting")
    page.assert_usable()


def test_enrolling_and_dropping_by_keyboard_alone(school, page):
    page.open(school.url)
    tab_to(page, "Sign in")
    page.keys(Keys.ENTER)
    page.keys("ada", Keys.TAB, school.term.codes["ada"], Keys.ENTER)
    page.see_no("dialog")
    tab_to(page, "Search course, title or instructor")
    page.keys("programming")
    page.see("CS101-2", ".section")
    tab_to(page, "Add CS101")
    page.keys(Keys.ARROW_DOWN)
    assert page.focused() == "Add CS101-1"
    page.see("CS101", ".block.preview")

    school.change("bo", add=["CS101-1"])
    page.see("19 seats left")
    assert page.focused() == "Add CS101-1", "a live update keeps the focus"
    page.keys(Keys.ENTER)
    page.see("Added CS101-1", "#announcer")
    tab_to(page, "Enrol in 1 course")
    page.keys(Keys.SPACE)
    page.see("Enrolled in CS101-1", "[aria-live]")
    assert page.focused() == "Cart", "the button is gone, and the focus stays near it"

    tab_to(page, "Drop CS101")
    page.keys(Keys.ENTER, Keys.ESCAPE)
    page.see_no("dialog")
    assert page.focused() == "Drop CS101"
    page.keys(Keys.ENTER)
    tab_to(page, "Drop")
    page.keys(Keys.ENTER)
    page.see("Dropped CS101-1", "[aria-live]")


def test_enrol_is_a_few_tabs_from_any_result(school, page):
    school.add(*(section(f"AA{n}-1", "One of many") for n in range(10, 50)))
    school.sign_in(page).control("Add AA10").send_keys(Keys.ENTER)
    page.see("Checked: no problems")
    page.wait(lambda: "AA10" in page.focused(), "the focus to stay in its row")
    tab_to(page, "Enrol in 1 course", most=8)


def test_text_is_legible_in_light_and_dark(school, page):
    school.change("bo", add=["AR100-1"])
    school.change("ada", add=["CS101-1", "BI110-1", "BI110-L1"])
    school.sign_in(page).choose("Add", "MA101-1")
    page.see("to settle")
    for scheme in ("dark", "light"):
        page.devtools("Emulation.setEmulatedMedia",
                      features=[{"name": "prefers-color-scheme", "value": scheme}])
        background, contrast = page.run(LEAST_CONTRAST)
        assert (background < 0.1) == (scheme == "dark")
        assert contrast >= 4.5


def test_markup_in_imported_text_stays_text(school, page, tmp_path):
    def assert_text(css="body"):
        page.see(MARKUP, css)
        assert page.run("return document.querySelectorAll('b, img[src=x]').length") == 0

    path = tmp_path / "markup.csv"
    path.write_text(f"section,course,capacity,title,description,{MARKUP}\n"
                    f"<i>/?#1,AA1,5,{MARKUP},{MARKUP},{MARKUP}\n")
    page.sign_in_as_registrar(school.url, school.term.token).press("Import")
    page.upload(path)
    assert_text("table")
    page.press("Confirm import")
    page.see("1 added")
    school.admin.patch("/admin/students/ada", {"name": MARKUP}).ok()
    school.change("ada", add=["<i>/?#1"])
    page.press("Sections", "aside")
    page.press("<i>/?#1")
    assert_text("[aria-label='Class list']")

    school.sign_in(page).press("Swap AA1")
    assert_text("dialog")
