"""The lottery on both pages, in Chromium against the real server."""

from datetime import datetime, timedelta, timezone

import pytest

from small_school import CART, ENROLLED
from support.wait import wait_until

pytestmark = pytest.mark.browser


def test_a_student_ranks_some_sections_and_reads_the_receipt(school, page):
    cancelled = school.admin.put("/admin/lottery", {}).ok()["lottery"]["seed_hash"]
    school.admin.delete("/admin/lottery").ok()
    school.admin.patch("/admin/sections/MA101-1", {"prerequisites": "ZZ900"}).ok()
    school.admin.put("/admin/lottery", {"sections": ["AR100-1", "MA101-1"]}).ok()
    school.sign_in(page).see("Some sections go by lottery")
    page.choose("Add", "CS101-2")
    page.see("Checked: no problems", CART)
    page.choose("Rank", "MA101-1")
    page.see("must first have passed ZZ900", ".toast.warn")
    page.see("must first have passed ZZ900", ".ranked")
    page.choose("Rank", "AR100-1")
    page.see("2 of 10")
    page.press("Limits and alternatives")
    page.fill("Most courses that you want", "1")
    page.run("document.querySelectorAll('dialog select').forEach((one) => one.value = '1')")
    page.assert_accessible()
    page.confirm("Save")
    page.see("At most 1 course")
    page.press("Move MA101-1 down")
    page.see("MA101-1 is your choice number 2")
    ballot = school.server.login("ada").get("/me/ballot").ok()
    assert ballot["max_courses"] == 1
    assert [choice["one_of"] for choice in ballot["choices"]] == [1, 1]

    school.admin.post("/admin/lottery/draw").ok()
    page.see("AR100-1", ENROLLED)
    page.press("Your lottery receipt")
    for text in ["1 of 1", "You got this at turn 1.", "You got an alternative"]:
        page.see(text, "dialog")
    page.assert_accessible()
    page.confirm("Done")
    page.press("About the lottery (1 change)")
    page.see(cancelled, "dialog")


def test_a_registrar_draws_with_a_public_value(school, page):
    page.sign_in_as_registrar(school.url, school.term.token).press("Lottery")
    page.fill("Only these sections", "AR100-1")
    page.press("Give a free seat to students left without")
    page.press("Schedule lottery")
    page.see("Published after the draw")
    fields = {"sections": ["AR100-1"], "fill": True}
    assert fields.items() <= school.admin.get("/term").ok()["lottery"].items()
    school.server.login("bo").put("/me/ballot", {"choices": [{"add": ["AR100-1"]}]}).ok()
    wait_until(lambda: school.admin.put("/admin/lottery", {
        **fields, "source": "<b>Dice", "closes_at": (datetime.now(timezone.utc) + timedelta(
            seconds=0.5)).isoformat(timespec="milliseconds")}).status == 200)
    page.see("waits for the value")
    page.see("The lottery was changed")
    page.see("First choices")
    page.press("Run the draw")
    page.fill("Value", "6, 02")
    page.press("Continue")
    page.see("published as '2 6'", "dialog")
    page.confirm("Draw")
    page.see("Got it and none better")
    page.see("<b>Dice")
    page.assert_accessible()
    assert school.file("bo")["enrolled"] == ["AR100-1"]
