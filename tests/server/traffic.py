"""A small open term, and requests to it."""

import json

from wire import get, request

SECTION = get("/api/v1/sections/S1")
PAGE = get("/api/v1/sections?limit=50")
SEARCH = get("/api/v1/sections?q=course+1&limit=20")


def fill(term, students=2):
    term.import_sections([{"section": f"S{number}", "course": f"C{number}", "capacity": 100000,
                           "title": f"Course {number}", "credits": 1} for number in range(1, 61)])
    term.import_students(students)
    return term.open()


def bearer(token):
    return f"Authorization: Bearer {token}\r\n"


def post(path, body, headers=""):
    return request("POST", "/api/v1" + path, "Content-Type: application/json\r\n" + headers,
                   json.dumps(body))


def change(token, **body):
    return post("/me/changes", body, bearer(token))


def sign_in(term, student):
    return post("/login", {"student": student, "code": term.codes[student]})
