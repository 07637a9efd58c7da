"""Calendars as their owners see them."""
from datetime import datetime, timedelta

import pytest

from documents import BERLIN, WIDE, calendar, calendar_source, item, local, previewed, read, value_of
from harness import wait_until

HOUR = ["DTSTART:20270113T090000Z", "DTEND:20270113T100000Z"]


def events(daemon, *items, head=(), **keys):
    return value_of(daemon, calendar_source(calendar(*items, head=head), **keys))["events"]


def starts(daemon, *lines):
    return [local(event["start"]) for event in events(daemon, item(["UID:a", *lines]))]


def titles(daemon, *items, **keys):
    return [event["title"] for event in events(daemon, *items, **keys)]


def test_a_meeting_that_the_owner_declined_is_left_out(daemon):
    def meeting(title, attendee):
        return item([f"UID:{title}", f"SUMMARY:{title}", *HOUR, "ATTENDEE" + attendee])

    meetings = [meeting("Address", ";PARTSTAT=DECLINED:MAILTO:Room@example.org"),
                meeting("Name", ";CN=Aurora;PARTSTAT=DECLINED:mailto:c_18@example.org"),
                meeting("Accepted", ";PARTSTAT=ACCEPTED:mailto:room@example.org")]
    assert titles(daemon, *meetings, head=["X-WR-CALNAME:room@example.org"]) == ["Accepted", "Name"]
    assert titles(daemon, *meetings, head=["X-WR-CALNAME:Aurora"]) == ["Accepted", "Address"]
    assert titles(daemon, *meetings, owner="room@example.org") == ["Accepted", "Name"]
    assert titles(daemon, *meetings) == ["Accepted", "Address", "Name"]


def test_one_instance_of_a_declined_series_can_be_accepted(daemon):
    series = item(["UID:a", *HOUR, "RRULE:FREQ=DAILY;COUNT=3", "ATTENDEE;PARTSTAT=DECLINED:mailto:a@b.test"])
    instance = item(["UID:a", "RECURRENCE-ID:20270114T090000Z", "ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@b.test"])
    assert [event["start_date"] for event in events(daemon, series, instance, owner="a@b.test")] == [
        "2027-01-14"]


def test_cancelled_meetings_are_left_out_but_not_an_announcement(daemon):
    free = "X-MICROSOFT-CDO-BUSYSTATUS:FREE"
    lines = [["SUMMARY:Canceled: Budget", "STATUS:CONFIRMED", free], ["SUMMARY:Annulé : Budget", free],
             ["SUMMARY:Misspelt", "STATUS:canceled"], ["SUMMARY:Cancelled: Choir", "TRANSP:TRANSPARENT"],
             ["SUMMARY:Cancelled trains", free], ["SUMMARY:Maybe", "X-MICROSOFT-CDO-BUSYSTATUS:TENTATIVE"]]
    found = events(daemon, *(item([*HOUR, *more]) for more in lines))
    assert [(event["title"], event["busy"], event["tentative"]) for event in found] == [
        ("Cancelled trains", False, False), ("Cancelled: Choir", False, False), ("Maybe", True, True)]
    assert events(daemon, item(HOUR), head=["METHOD:CANCEL"]) == []


@pytest.mark.parametrize("zones, winter, summer", [
    (['"(UTC-05:00) Eastern Time (US & Canada)"', "(UTC-05:00) Eastern Time (US & Canada)",
      "america/new_york", "Eastern Daylight Time", '"(GMT-05.00) Eastern Time"', "EDT"], "15:00", "15:00"),
    (["GMT-0500", '"UTC-05:00"', "UTC-5", '"(UTC-05:00) Bogota, Lima, Quito"'], "15:00", "16:00"),
    (['"(UTC+01:00) Amsterdam, Berlin, Bern, Rom, Wien"', r"(UTC+01:00) Amsterdam\, Berlin"],
     "09:00", "09:00"),
    (['"(UTC) Coordinated Universal Time"', "utc"], "10:00", "11:00"),
    (['"(UTC+10:00) Eastern Time, Brisbane"'], "00:00", "01:00"),
    (['"(UTC) Dublin, Edinburgh, Lisbon, London"'], "10:00", "10:00"),
    (['"(UTC+05:30) Chennai, Kolkata, Mumbai, New Delhi"'], "04:30", "05:30")])
def test_a_zone_is_known_by_its_label(daemon, zones, winter, summer):
    for zone in zones:
        assert starts(daemon, f"DTSTART;TZID={zone}:20270113T090000",
                      "RRULE:FREQ=MONTHLY;INTERVAL=6;COUNT=2") == [
            f"2027-01-13 {winter}", f"2027-07-13 {summer}"], zone


@pytest.mark.parametrize("start", [
    'DTSTART;TZID="W. Europe Standard Time:20270113T090000"', "DTSTART:2027-01-13T09:00:00+01:00",
    "DTSTART:20270113T0800Z", "dtstart;VALUE=DATE-TIME;tzid=Europe/Berlin: 20270113T090000 ",
    "DTSTART;VALUE=DATE:20270113T090000", "DTSTART:20270113T080000.000Z"])
def test_a_start_is_read_however_it_is_spelt(daemon, start):
    assert starts(daemon, start) == ["2027-01-13 09:00"]


def test_rules_are_read_however_they_are_spelt(daemon):
    wednesdays = [f"2027-{day} 10:00" for day in ("01-13", "01-20", "01-27", "02-03", "02-10")]
    for rule in ("FREQ=WEEKLY;COUNT=5;UNTIL=20280101T000000Z", "FREQ=WEEKLY;COUNT=9;UNTIL=20270210",
                 "count=5; freq=weekly; byday=WE;", "FREQ=WEEKLY;INTERVAL=0;BYMONTH=;X-A=b;COUNT=5"):
        assert starts(daemon, *HOUR, f"RRULE:{rule}") == wednesdays, rule
    assert starts(daemon, *HOUR, "RRULE:FREQ=DAILY;COUNT=29",
                  "EXRULE:FREQ=WEEKLY;BYDAY=TH,FR,SA,SU,MO,TU") == wednesdays
    assert starts(daemon, "DTSTART;VALUE=DATE:20270113", "RRULE:FREQ=YEARLY;BYMONTHDAY=13;COUNT=2") == [
        "2027-01-13 00:00", "2028-01-13 00:00"]
    assert starts(daemon, "DTSTART;VALUE=DATE:20260912", "RRULE:RSCALE=HEBREW;FREQ=YEARLY;COUNT=2") == [
        "2026-09-12 00:00", "2027-10-02 00:00"]


def test_every_exception_on_a_long_line_counts(daemon):
    days = (datetime(2027, 1, 13, 9) + timedelta(days=day) for day in range(1500))
    assert starts(daemon, *HOUR, "RRULE:FREQ=DAILY;COUNT=1501",
                  "EXDATE:" + ",".join(f"{day:%Y%m%dT%H%M%S}Z" for day in days)) == ["2031-02-21 10:00"]


def test_events_with_no_calendar_around_them_are_read(daemon):
    found = value_of(daemon, calendar_source(item(["UID:a", *HOUR, "SUMMARY:Choir"])))["events"]
    assert [(event["title"], local(event["start"])) for event in found] == [("Choir", "2027-01-13 10:00")]
    assert "damaged" in read(daemon, calendar_source("BEGIN:VEVENT\nUID:a\nDTSTART:20270113\n")).error


def test_events_that_share_only_a_uid_are_all_shown(daemon):
    def bins(uid, *kinds):
        return calendar(*(item([f"UID:{uid}", f"SEQUENCE:{number}", f"SUMMARY:{kind}",
                                f"DTSTART;VALUE=DATE:2027011{3 + number}"])
                          for number, kind in enumerate(kinds)))

    def shown(reading):
        return [(event["title"], event["start_date"][-2:]) for event in reading["events"]]

    assert shown(value_of(daemon, calendar_source(bins("None", "Paper", "Paper")))) == [
        ("Paper", "13"), ("Paper", "14")]
    assert shown(value_of(daemon, calendar_source(bins("moved", "Talk", "Talk")))) == [("Talk", "14")]
    assert titles(daemon, item(["UID:a", "SEQUENCE:2", "SUMMARY:New", "DTSTART:20270113T110000"]),
                  item(["UID:a", "SUMMARY:Old", *HOUR])) == ["New"]
    careless = read(daemon, calendar_source(bins("bins", "Paper", "Glass")))
    assert shown(careless.value) == [("Paper", "13"), ("Glass", "14")] and '"bins"' in careless.warning


@pytest.mark.parametrize("lines, times, words", [
    (["DTSTART:20270113T100000Z", "DTEND:20270113T090000Z"], [("10:00", "11:00")], "ends before it starts"),
    (["DTSTART;TZID=Mars:20270113T100000"], [("10:00", "10:00")], '"Mars" is unknown'),
    (['DTSTART;TZID="(UTC+02:00) Atlantis":20270113T100000'], [("09:00", "09:00")], "used all year"),
    (['DTSTART;TZID="(GMT +01:00)":20270713T100000'], [("10:00", "10:00")], "the sign's is used"),
    ([*HOUR, "RRULE:FREQ=SOMETIMES"], [("10:00", "11:00")], 'the RRULE of "Choir"'),
    (["DTSTART:soon"], [], 'the DTSTART of "Choir"'), ([], [], 'the DTSTART of "Choir"')])
def test_what_is_guessed_or_lost_is_named(daemon, lines, times, words):
    reading = read(daemon, calendar_source(calendar(item(["UID:a", "SUMMARY:Choir", *lines]))))
    assert [(local(event["start"])[11:], local(event["end"])[11:])
            for event in reading.value["events"]] == times
    assert words in reading.warning


def test_a_warning_reaches_the_preview_and_the_status(daemon):
    text = calendar(item([f"DTSTART;TZID=Mars:{datetime.now(BERLIN):%Y%m%d}T235900"]))
    agenda = {"template": "agenda", "sources": {"calendar": {"content": text}}}
    assert any('"Mars" is unknown' in warning for warning in previewed(daemon, agenda)[1])
    daemon.put("/v1/dashboards/agenda", agenda)
    daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "agenda"}]})
    wait_until(lambda: "Mars" in str(daemon.status()["problems"]))


def test_an_agenda_keeps_events_that_differ_only_in_place(start_daemon, server):
    for place in "North", "South":
        server.routes[f"/{place}.ics"] = calendar(item([
            f"UID:{place}", f"DTSTART;VALUE=DATE:{datetime.now(BERLIN) + timedelta(days=2):%Y%m%d}",
            "SUMMARY:Market", f"LOCATION:{place}"]))
    urls = [server.url + path for path in server.routes]
    page, _ = previewed(start_daemon(WIDE), {"template": "agenda", "settings": {"url": urls}})
    page.read("Market", "North", "Market", "South")


def test_colours_are_given_as_a_layout_takes_them(daemon):
    text = calendar(item([*HOUR, "COLOR:turquoise"]), head=["X-APPLE-CALENDAR-COLOR:#FF2968FF"])
    value = value_of(daemon, calendar_source(text))
    assert (value["color"], value["events"][0]["color"]) == ("#ff2968", "turquoise")
    assert previewed(daemon,
                     {"text": "x", "color": "{{ .a.events[0].color }}", "border_color": "{{ .a.color }}",
                              "sources": {"a": calendar_source(text)}})[1] == []


def test_to_dos_are_listed_open_first_and_by_when_they_are_due(daemon):
    todos = [["SUMMARY:Done", "STATUS:COMPLETED"], ["SUMMARY:Ticked", "COMPLETED:20200101T000000Z"],
             ["SUMMARY:Dropped", "STATUS:CANCELLED"], ["SUMMARY:Some day"], ["SUMMARY:Urgent", "PRIORITY:1"],
             ["SUMMARY:Overdue", "DUE;VALUE=DATE:20010203"],
             ["SUMMARY:Call", "DTSTART;VALUE=DATE:20270101", "DUE;TZID=America/New_York:20270113T090000"],
             ["UID:bins", "SUMMARY:Bins", "DTSTART:20270104T070000", "DUE:20270104T080000",
              "RRULE:FREQ=WEEKLY"],
             ["UID:bins", "SUMMARY:Bins", "RECURRENCE-ID:20270104T070000", "DUE:20270104T080000",
              "STATUS:COMPLETED"]]
    value = value_of(daemon, {"type": "ical", "content": calendar(
        *(item(lines, "VTODO") for lines in todos))})
    assert [(todo["title"], todo["due"] and local(todo["due"]), todo["done"]) for todo in value["todos"]] == [
        ("Overdue", "2001-02-03 00:00", False), ("Bins", "2027-01-11 08:00", False),
        ("Call", "2027-01-13 15:00", False), ("Urgent", None, False), ("Some day", None, False),
        ("Bins", "2027-01-04 08:00", True), ("Done", None, True), ("Ticked", None, True)]
    overdue = value["todos"][0]
    assert (overdue["due_date"], overdue["all_day"], value["events"]) == ("2001-02-03", True, [])
