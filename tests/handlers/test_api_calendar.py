"""The timetable as iCalendar, read back by the icalendar and dateutil packages."""

import io
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import icalendar
import pytest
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
        series = rrule.rrulestr(rule.to_ical().decode(), dtstart=first) if rule else [first]
        left_out = event.get("EXDATE", [])
        days = [item.dts[0].dt.date()
                for item in (left_out if isinstance(left_out, list) else [left_out])]
        found += [start for start in series if start.date() not in days]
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


def test_holidays_are_left_out(school):
    school.settings(first_day="2027-03-01", last_day="2027-03-24", holidays=[
        {"date": "2027-03-01"}, {"date": "2027-03-10", "until": "2027-03-17"},
        {"date": "2027-03-24"}])
    school.section("A-1", meetings=meets("mon wed", "09:00", "09:50"))
    ann = school.student("ann")
    ann.change(["A-1"]).ok()
    assert starts(ann.get("/me/calendar.ics")) == ["03-03 09:00", "03-08 09:00", "03-22 09:00"]


@pytest.mark.parametrize("zone, year, rules", [
    ("America/New_York", 2027, ["1SU;BYMONTH=11", "2SU;BYMONTH=3"]),
    ("Europe/Berlin", 2027, ["-1SU;BYMONTH=10", "-1SU;BYMONTH=3"]),
    ("Australia/Sydney", 2027, ["1SU;BYMONTH=4", "1SU;BYMONTH=10"]),
    ("America/New_York", 2007, []), ("Asia/Shanghai", 2027, [])])
def test_a_zone_is_two_yearly_rules_where_it_can_be(school, zone, year, rules):
    school.settings(timezone=zone, first_day=f"{year}-02-01", last_day=f"{year}-11-30")
    school.section("A-1", meetings=meets("mon", "12:00", "13:00"))
    ann = school.student("ann")
    ann.change(["A-1"]).ok()
    reply = ann.get("/me/calendar.ics")
    prefix = "RRULE:FREQ=YEARLY;BYDAY="
    assert [line.removeprefix(prefix) for line in reply.text.splitlines()
            if line.startswith(prefix)] == rules
    if rules:
        assert reply.text.count("BEGIN:STANDARD") == reply.text.count("BEGIN:DAYLIGHT") == 1
    days = (datetime(year, 2, 1, 12, tzinfo=ZoneInfo(zone)) + timedelta(n) for n in range(303))
    assert starts(reply) == [day.astimezone(timezone.utc).strftime("%m-%d %H:%M")
                             for day in days if day.weekday() == 0]
