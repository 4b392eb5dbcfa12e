"""What one student may add to the journal."""

import pytest

pytestmark = pytest.mark.sqlite_only


def large_carts(term):
    ids = [f"{number:0128}" for number in range(65)]
    term.import_sections([{"section": id, "course": "C1", "capacity": 1} for id in ids])
    term.import_students(2)
    return [{"add": ids[1:]}, {"add": ids[:-1]}]


def test_a_large_write_counts_as_several_requests(term):
    carts = large_carts(term)
    student = term.serve("--rate-limit", 1).login("s1")
    student.put("/me/cart", carts[0]).ok()
    assert student.put("/me/cart", carts[1]).code == "rate_limited"


def test_a_day_has_a_budget_of_bytes_however_high_the_rate(term):
    carts = large_carts(term)
    server = term.serve("--rate-limit", 1_000_000)
    student = server.login("s1")
    saved = 0
    while saved < 600 and (reply := student.put("/me/cart", carts[saved % 2])).status == 200:
        saved += 1
    assert reply.code == "rate_limited" and int(reply.headers["Retry-After"]) >= 1
    assert 3 << 20 < saved * 64 * 128 <= 4 << 20
    student.me()
    server.login("s2").put("/me/cart", carts[0]).ok()


def test_a_student_past_the_budget_can_sign_out_but_not_for_ever(term):
    carts = large_carts(term)
    server = term.serve("--rate-limit", 1_000_000)
    student = server.login("s1")
    assert any(student.put("/me/cart", carts[n % 2]).status == 429 for n in range(600))
    student.post("/logout").ok()
    assert student.get("/me").status == 401
    assert any(server.login("s1").post("/logout").status == 429 for _ in range(1000))
