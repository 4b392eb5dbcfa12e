"""Who may take a section and until when, through the API and the command line."""

from api_school import from_now, meets, positions, refusal


def rows(result):
    header, *lines = (line.split("\t") for line in result.stdout.splitlines())
    return [dict(zip(header, line)) for line in lines]


def notices(student):
    return [notice["text"] for notice in student.get("/me/notices").ok()["notices"]]


def test_courses_in_progress_count_until_a_recheck(make_term):
    old = make_term()
    old.import_students(["ann", "bob", "cat", "dan"])
    old.import_sections("section,course,capacity\nCS1,CS101,9\n")
    old.import_completed("student,course,grade\ncat,CS101,C\ndan,CS101,F\n")
    old.import_enrollments("student,section\nann,CS1\nbob,CS1\ncat,CS1\ndan,CS1\n")
    new = make_term(init=False)
    assert "needs --from" in new.run("init", "--in-progress", status=2).stderr
    new.init("--from", old.db, "--in-progress")
    assert [row["grade"] for row in new.export("completed")] == ["IP", "IP", "C", "IP"]
    new.import_sections("section,course,capacity,prerequisites\nCS2,CS102,2,CS101 >= B\n")
    new.open()
    for student in ("ann", "bob", "dan"):
        new.run("waitlist", "join", student, "CS2")
    assert rows(new.run("recheck")) == []

    grades = new.import_completed("student,course,grade\nann,CS101,F\nbob,CS101,C\ndan,CS101,A\n")
    assert "2 enrolments no longer meet their prerequisites" in grades.stderr
    new.run("override", "grant", "bob", "CS2", "prerequisite", "--reason", "Close enough")
    listed = [{"student": "ann", "section": "CS2", "reason": "needs CS101 >= B; CS101: F"}]
    assert rows(new.run("recheck")) == rows(new.run("recheck", "--drop-all", "--dry-run")) == listed
    server = new.serve()
    assert server.admin.get("/admin/recheck").ok()["enrollments"] == [
        {**listed[0], "name": "Student ann"}]
    assert "dan entered CS2" in new.run("recheck", "--drop-all").stderr
    assert "needs CS101 >= B" in notices(server.login("ann", old.codes["ann"]))[0]
    assert rows(new.run("recheck")) == [] and new.run("verify").stdout.startswith("ok")


def test_instructors_answer_requests_for_their_own_sections(school):
    school.section("A-1", consent=True, instructor_logins=["kim"])
    school.section("B-1", consent=True)
    ann, bob = school.students("ann", "bob")
    kim = school.connect(school.admin.post("/admin/tokens", {"name": "kim", "role": "instructor"})
                         .ok(201)["token"])
    assert ann.change(["A-1"]).json["key"] == "consent.needed"
    assert ann.put("/me/consents/A-1", {"note": "x" * 1001}).status == 400
    assert ann.put("/me/consents/A-1", {"note": "I play"}).ok()["consents"] == [
        {"section": "A-1", "status": "asked", "note": "I play"}]
    bob.put("/me/consents/A-1").ok()
    bob.put("/me/consents/B-1", {"note": "Private"}).ok()
    assert [(row["student"], row["section"], row["note"])
            for row in kim.get("/admin/consents").ok()["requests"]] == [
        ("ann", "A-1", "I play"), ("bob", "A-1", None)]
    assert len(rows(school.term.run("consent", "list"))) == 3
    assert kim.post("/admin/sections/B-1/consents/bob/grant").code == "out_of_scope"

    kim.post("/admin/sections/A-1/consents/ann/grant").ok()
    kim.post("/admin/sections/A-1/consents/bob/decline", {"reason": "Next year."}).ok()
    assert "You have consent" in notices(ann)[0] and notices(bob)[0].endswith("Next year.")
    assert ann.change(["A-1"]).ok()["consents"][0]["status"] == "granted"
    assert bob.change(["A-1"]).json["key"] == "consent.declined"
    assert [row["status"] for row in bob.delete("/me/consents/B-1").ok()["consents"]] == [
        "declined"]
    assert school.admin.get("/admin/consents").ok()["requests"] == []


def test_a_withdrawal_frees_the_seat_and_leaves_a_w(school, make_term):
    school.section("A-1", 2, credits=3, drop_deadline=from_now(days=-1))
    ann, bob, cat = school.students("ann", "bob", "cat")
    for student in (ann, bob, cat):
        student.post("/me/waitlist", {"add": ["A-1"]}).ok()
    assert ann.change(drop=["A-1"]).json["key"] == "deadline.drop"
    assert "withdraw instead" in school.term.run("drop", "bob", "A-1", status=1).stderr
    me = ann.post("/me/withdrawals", {"drop": ["A-1"]}).ok()
    assert (me["enrolled"], me["withdrawn"], cat.me()["enrolled"]) == ([], ["A-1"], ["A-1"])
    school.term.run("withdraw", "bob", "A-1")

    roster = school.admin.get("/admin/sections/A-1/roster").ok()
    assert [row["student"] for row in roster["withdrawn"]] == ["ann", "bob"]
    assert ",W," in school.admin.get("/admin/sections/A-1/roster?format=csv").text
    assert {row["student"]: row["withdrawn"]
            for row in rows(school.term.run("section", "roster", "A-1"))} == {
        "cat": "", "ann": "W", "bob": "W"}
    exported = school.term.export("enrollments")
    assert [row["withdrawn"] for row in exported] == ["W", "W", ""]
    assert "3 unchanged" in school.term.import_enrollments(exported).stdout
    copy = make_term()
    for table in ("sections", "students", "enrollments"):
        copy.import_table(table, school.term.export(table))
    assert copy.export("enrollments") == exported


def test_the_catalog_gives_the_deadlines_in_force(school):
    school.section("A-1", meetings=meets("tue", "09:00", "10:00", start_date="2099-03-02"))
    assert "adds_until" not in school.show("A-1")
    school.settings(timezone="Asia/Tokyo", add_days=0, drop_days=7)
    shown = school.show("A-1")
    assert (shown["adds_until"], shown["drops_until"]) == (
        "2099-03-03T15:00:00Z", "2099-03-10T15:00:00Z")


def test_an_override_is_used_up_and_survives_an_export(school, make_term):
    school.section("A-1", 0, prerequisites="CS101")
    ann = school.student("ann")
    school.term.run("enroll", "ann", "A-1", "--override", "section_full", "--override",
                    "prerequisite", "--reason", "Dean")
    copy = make_term()
    for table in ("sections", "students", "enrollments"):
        copy.import_table(table, school.term.export(table))
    assert copy.export("enrollments")[0]["override"] == "prerequisite: Dean; section_full: Dean"
    copy.run("drop", "ann", "A-1")
    copy.run("enroll", "ann", "A-1", status=1)
    ann.change(drop=["A-1"]).ok()
    assert refusal(ann.change(["A-1"])) == ["prerequisite", "section_full"]
    assert school.term.run("verify").stdout.startswith("ok")


def test_one_offices_file_does_not_lift_anothers_hold(school):
    school.section("A-1")
    ann = school.student("ann", hold="Advising")
    term = school.term

    def holds():
        record = school.admin.get("/admin/students/ann").ok()["record"]
        return record["hold"], {hold["name"]: hold["reason"] for hold in record["named_holds"]}

    term.run("hold", "place", "ann", "dean", "--reason", "Suspended")
    term.import_students("Student ID,Holds\nann,Fees owed\n", "--set", "hold_name=bursar")
    assert holds() == ("Advising", {"dean": "Suspended", "bursar": "Fees owed"})
    assert "from dean (Suspended)" in ann.change(["A-1"]).json["problems"][1]["detail"]
    term.import_students("Student ID,Holds\nann,\n", "--set", "hold_name=Bursar")
    term.import_students("student,holds\nann,\n")
    term.import_students("student,named_holds\nann,\n")
    assert holds() == ("", {"dean": "Suspended"})
    assert "dean: Suspended" in term.run("student", "list", "--held").stdout
    term.import_students('student,named_holds\nann,"library; clinic, No form"\n')
    term.run("student", "edit", "ann", "named_holds=clinic, no")
    school.admin.delete("/admin/students/ann/holds/DEAN").ok()
    assert holds() == ("", {"library": "See the registrar"})
    term.run("student", "edit", "ann", "named_holds=")
    ann.change(["A-1"]).ok()
    term.import_students("student,name\nann,Ann\n", "--set", "hold_name=bursar", status=1)


def test_who_is_short_in_a_block_is_listed_and_reminded(school):
    warnings = school.settings(blocks=[{"name": "Art", "least": 1, "most": 1}])["warnings"]
    school.section("A-1", block="art")
    ann, bob = school.students("ann", "bob")
    assert ann.change(["A-1"]).ok()["blocks_short"] == []
    assert bob.me()["blocks_short"] == [{"block": "Art", "chosen": 0, "least": 1}]
    assert [row["student"] for row in school.admin.get("/admin/blocks/short").ok()["short"]] == [
        row["student"] for row in rows(school.term.run("block", "short"))] == ["bob"]
    assert not any("block" in warning for warning in warnings)


def test_conditions_that_will_not_work_are_warned_of(school):
    school.student("ann", groups=["nursing"])
    school.section("A-1", link="A")
    for fields, warning in [("allow=nursing or midwifry", "group 'midwifry'"),
                            ("block=Art", "no limit applies"),
                            ("antirequisites=not for majors", "look like course codes")]:
        assert warning in school.term.run("section", "add", fields[:3], "course=B", "capacity=1",
                                          fields).stderr
    report = school.term.import_sections("section,course,capacity,component,link\nL,A,1,lab,B\n")
    assert "section L shares its link with no lecture" in report.stderr
    assert "allow must be" in school.term.run("section", "edit", "L", "allow=(a", status=1).stderr


def test_waiting_with_any_lab_and_searching_follow_the_links(school):
    for id, seats, link in [("C-A", 0, "A"), ("C-B", 5, "B"), ("C-O", 5, "online")]:
        school.section(id, seats, link=link, meetings=meets("mon", f"1{len(link)}:00", "18:00"))
    for id, link in [("C-L1", "B"), ("C-L2", "A")]:
        school.section(id, component="lab", link=link)
    assert (school.show("C-A")["components"], school.show("C-O")["components"]) == (["", "lab"], [])
    ann, bob = school.students("ann", "bob")
    found = ann.post("/me/timetables", {"courses": ["C"]}).ok()["timetables"]
    assert sorted(sorted(timetable["sections"]) for timetable in found) == [
        ["C-B", "C-L1"], ["C-O"]]

    ann.post("/me/waitlist", {"add": ["C-A", "C-L2"]}).ok()
    school.term.run("waitlist", "join", "bob", "C-A", "--any-lab")
    me = ann.post("/me/waitlist", {"add": ["C-A"], "any_lab": True}).ok()
    assert positions(me) == {"C-A": 1} and me["waitlisted"][0]["any_lab"]
    assert [row["with"] for row in school.term.export("waitlists")] == ["any lab"] * 2
    school.admin.patch("/admin/sections/C-A", {"capacity": 1}).ok()
    assert (ann.me()["enrolled"], bob.me()["enrolled"]) == (["C-A", "C-L2"], [])
    assert school.term.run("verify").stdout.startswith("ok")
