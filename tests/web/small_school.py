"""A made-up school with one of each thing that the pages must handle."""

CART = "[aria-label=Cart]"
ENROLLED = "[aria-label=Enrolled]"
WAITLIST = "[aria-label=Waitlist]"


def row(section):
    """The selector of a section in the catalog."""
    return f"[data-section='{section}']"


def see_listed(page, *names, of="course"):
    script = f"return [...document.querySelectorAll('[data-{of}]')].map(e => e.dataset.{of})"
    page.wait(lambda: page.run(script) == list(names), names)


def bright(page, scope=CART):
    """The primary buttons that can be pressed."""
    return page.texts(f"{scope} .button.primary:not([aria-disabled=true])")


def meeting(days, start, end, **more):
    return {"days": days.split(), "start": start, "end": end, **more}


def section(identifier, title, *meetings, **more):
    return {"id": identifier, "course": identifier.split("-")[0], "title": title, "credits": 3,
            "capacity": 20, "meetings": list(meetings), **more}


SECTIONS = [
    section("AR100-1", "Drawing", meeting("tue", "14:00", "16:00"), capacity=1),
    section("BI110-1", "Cells", meeting("wed", "11:00", "12:00"), component="lecture"),
    section("BI110-L1", "Cells", meeting("thu", "09:00", "11:00"), component="lab", credits=1),
    section("BI110-L2", "Cells", meeting("fri", "14:00", "16:00"), component="lab", credits=1),
    section("CS101-1", "Programming", meeting("mon wed", "09:00", "09:50")),
    section("CS101-2", "Programming", meeting("tue thu", "12:00", "12:50")),
    section("CS499-1", "Research", credits=1, max_credits=4),
    section("MA101-1", "Calculus", meeting("mon", "09:30", "10:20")),
    section("MA201-1", "Algebra", meeting("fri", "09:00", "09:50"), prerequisites="MA101"),
]


class School:
    def __init__(self, term, *serve_args):
        self.term = term
        self.server = term.serve(*serve_args)
        self.url = self.server.url
        self.admin = self.server.admin
        self.settings(name="Spring 2027", timezone="America/New_York", open=True)
        self.add(*SECTIONS)
        for student in ("ada", "bo"):
            record = {"student": student, "name": f"{student.title()} Example"}
            term.codes[student] = self.admin.post("/admin/students", record).ok(201)["code"]

    def settings(self, **members):
        self.admin.patch("/admin/term", members).ok()

    def add(self, *sections):
        for one in sections:
            self.admin.post("/admin/sections", one).ok(201)

    def change(self, student, **change):
        self.server.login(student).change(**change).ok()

    def file(self, student):
        return self.admin.get(f"/admin/students/{student}").ok()

    def sign_in(self, page, student="ada", url=None):
        return page.sign_in(url or self.url, student, self.term.codes[student])
