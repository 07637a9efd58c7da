"""Recurrence rules, against python-dateutil."""
import itertools
import random
from datetime import datetime, timedelta, timezone

import pytest
from dateutil.rrule import rrulestr

from documents import calendar, calendar_source, item, value_of

DAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
SPANS = {"YEARLY": 2500, "MONTHLY": 700, "WEEKLY": 200, "DAILY": 90, "HOURLY": 20, "MINUTELY": 2,
         "SECONDLY": 0.05}
MOST_EACH = 150


def stamp(time):
    return f"{time:%Y%m%dT%H%M%S}Z"


def expanded(daemon, rules):
    """The starts of each (start, rule)."""
    text = calendar(*(item([f"UID:{number}", f"DTSTART:{stamp(start)}", f"RRULE:{rule}"])
                      for number, (start, rule) in enumerate(rules)))
    found = [[] for _ in rules]
    for event in value_of(daemon, calendar_source(text, limit=10000))["events"]:
        found[int(event["uid"])].append(datetime.fromtimestamp(event["start"], timezone.utc))
    return found


def random_parts(chance, frequency, near):
    """Each list has a value of `near`, so that dateutil does not search to the year 9999."""
    def some(own, choices):
        return ",".join(map(str, sorted({own, *chance.sample(list(choices), chance.randrange(3))}, key=str)))

    def signed(most):
        return [*range(-most, 0), *range(1, most + 1)]

    weekday, parts = DAYS[near.weekday()], {}
    is_long = frequency in ("YEARLY", "MONTHLY")
    if chance.random() < 0.3:
        parts["BYMONTH"] = some(near.month, range(1, 13))
    way = chance.choice(["none", "weekdays", "weekdays", "nth", "monthdays", "both", "yeardays", "weeks"])
    if way in ("weekdays", "both") or (way == "weeks" and frequency == "YEARLY"):
        parts["BYDAY"] = some(weekday, DAYS)
    if way in ("monthdays", "both") and frequency != "WEEKLY":
        parts["BYMONTHDAY"] = some(near.day, signed(31))
    if way == "nth" and is_long:
        parts["BYDAY"] = some(f"{chance.choice(signed(4))}{weekday}",
                              [f"{nth}{day}" for nth in signed(4) for day in DAYS])
    if way == "yeardays" and frequency == "YEARLY":
        parts["BYYEARDAY"] = some(near.timetuple().tm_yday, signed(366))
    if way == "weeks" and frequency == "YEARLY" and "BYMONTH" not in parts:
        # dateutil miscounts the weeks of the year before, so none is its 52nd or 53rd.
        parts["BYWEEKNO"] = some(chance.choice([-1, 1, 20]), range(1, 52))
    for name, own, count in ("BYHOUR", near.hour, 24), ("BYMINUTE", near.minute, 60), ("BYSECOND", 0, 60):
        if chance.random() < 0.25:
            parts[name] = some(own, range(count))
    if parts and chance.random() < 0.3:
        parts["BYSETPOS"] = some(chance.choice([1, -1]), signed(4))
    return parts


def random_rule(chance):
    """A rule, and what dateutil gives for it. The first of those is its start."""
    frequency = chance.choice([*SPANS, "YEARLY", "MONTHLY", "WEEKLY"])
    near = datetime(2026, 1, 1, tzinfo=timezone.utc) + timedelta(minutes=chance.randrange(700 * 1440))
    week_start = chance.randrange(7)
    if frequency == "WEEKLY":
        # In its first week dateutil counts BYSETPOS from the start, not from the week's first day.
        near -= timedelta(days=(near.weekday() - week_start) % 7)
    parts = {"FREQ": frequency, "INTERVAL": chance.choice([1, 1, 2, 3, 5]), "WKST": DAYS[week_start],
             **random_parts(chance, frequency, near)}
    rule = ";".join(f"{name}={value}" for name, value in parts.items())
    last = near + timedelta(days=SPANS[frequency])
    times = list(itertools.takewhile(lambda time: time <= last,
                                     itertools.islice(rrulestr(rule, dtstart=near), MOST_EACH)))
    if not times:
        return random_rule(chance)
    return rule + chance.choice([f";COUNT={len(times)}", f";UNTIL={stamp(times[-1])}"]), times


@pytest.mark.parametrize("seed", range(8))
def test_random_rules_give_what_dateutil_does(daemon, seed):
    chance = random.Random(seed)
    rules = [random_rule(chance) for _ in range(60)]
    found = expanded(daemon, [(times[0], rule) for rule, times in rules])
    for (rule, times), ours in zip(rules, found):
        assert ours == times, f"{rule} from {times[0]}"


def test_the_rules_that_libical_gets_wrong(daemon):
    monday = datetime(2027, 1, 4, 9, tzinfo=timezone.utc)
    rules = [f"{rule};UNTIL=20271231T235959Z" for rule in (
        "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;WKST=SA", "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=1",
        "FREQ=HOURLY;INTERVAL=5;BYHOUR=9,10;BYDAY=MO")]
    found = expanded(daemon, [(monday, rule) for rule in rules])
    assert found == [list(rrulestr(rule, dtstart=monday)) for rule in rules]
    assert [len(times) for times in found] == [52, 52, 21]
