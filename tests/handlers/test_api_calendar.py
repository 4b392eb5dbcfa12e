"""The timetable as iCalendar, read back by the icalendar and dateutil packages."""

import io
from datetime import timezone

import icalendar
from api_school import meets
from dateutil import rrule, tz


def starts(reply):
    """Every occurrence in UTC, by the file's own definition of its zone."""
    found = []
    for event in icalendar.Calendar.from_ical(reply.body).walk("VEVENT"):
        first = event["DTSTART"].dt
        if "TZID" in event["DTSTART"].params:
            zone = tz.tzical(io.StringIO(reply.text)).get(event["DTSTART"].params["TZID"])
            first = first.replace(tzinfo=zone)
        rule = event.get("RRULE")
        found += rrule.rrulestr(rule.to_ical().decode(), dtstart=first) if rule else [first]
    return sorted(start.astimezone(timezone.utc).strftime("%m-%d %H:%M") for start in found)


def test_classes_keep_their_local_time_when_the_clocks_change(school):
    title = "Sets, maps; and\nEND:VEVENT " + "数" * 40
    school.settings(timezone="America/New_York", first_day="2027-03-08", last_day="2027-03-19")
    school.section("A-1", title=title, meetings=meets("mon wed", "09:00", "09:50"))
    school.section("B-1")
    ann = school.student("ann")
    assert starts(ann.get("/me/calendar.ics")) == []
    ann.change(["A-1", "B-1"]).ok()
    reply = ann.get("/me/calendar.ics")
    assert starts(reply) == ["03-08 14:00", "03-10 14:00", "03-15 13:00", "03-17 13:00"]
    assert title in icalendar.Calendar.from_ical(reply.body).walk("VEVENT")[0]["SUMMARY"]
