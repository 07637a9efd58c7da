#include "base/calendar.h"
#include "base/clock.h"
#include "base/text.h"
#include "tests/unit/unit.h"

static const char *reformat(const char *text)
{
    static char formatted[TIME_TEXT_SIZE];
    struct problem problem;
    int64_t wall;
    if (!calendar_parse_time(text, &wall, &problem))
        return "refused";
    calendar_format_time(wall, formatted);
    return formatted;
}

TEST(times_are_read_in_their_zone_or_the_signs)
{
    calendar_use_zone("Europe/Berlin");
    CHECK_TEXT(reformat("2026-07-01T10:00:00Z"), "2026-07-01T12:00:00.000+02:00");
    CHECK_TEXT(reformat("2026-12-21 08:00"), "2026-12-21T08:00:00.000+01:00");
    CHECK_TEXT(reformat("2026-12-21t08:00:00.123456-05:30"), "2026-12-21T14:30:00.123+01:00");
    CHECK_TEXT(reformat("2026-12-21T08:00:00 02:00"), "2026-12-21T07:00:00.000+01:00");
    CHECK_TEXT(reformat("2026-12-21"), "2026-12-21T00:00:00.000+01:00");
    CHECK_TEXT(reformat("2050-07-01T12:00"), "2050-07-01T12:00:00.000+02:00");
}

TEST(a_skipped_or_repeated_time_has_one_instant)
{
    calendar_use_zone("Europe/Berlin");
    CHECK_TEXT(reformat("2027-03-28T02:30"), "2027-03-28T03:00:00.000+02:00");
    CHECK_TEXT(reformat("2026-10-25T02:30"), "2026-10-25T02:30:00.000+02:00");
    CHECK_TEXT(reformat("2026-10-25T03:00"), "2026-10-25T03:00:00.000+01:00");
}

TEST(what_is_no_time_is_refused)
{
    static const char *const wrong[] = {"",
                                        "tomorrow",
                                        "2026-02-29",
                                        "2026-13-01",
                                        "2026-12-21T24:01",
                                        "21.12.2026",
                                        "2026-12-21T08:00Zulu"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK_TEXT(reformat(wrong[i]), "refused");
}

TEST(day_numbers_round_trip)
{
    for (int64_t day = -800; day < 60000; day += 7) {
        const struct civil_time date = calendar_from_day_number(day);
        REQUIRE(calendar_day_number(date.year, date.month, date.day) == day);
    }
    CHECK_INT(calendar_day_number(2026, 12, 21), 20808);
    CHECK_INT(calendar_from_day_number(20808).weekday, 0);
}

static int64_t duration(const char *text)
{
    struct problem problem;
    int64_t ms;
    return calendar_parse_duration(text, &ms, &problem) ? ms : -1;
}

TEST(durations_take_units)
{
    CHECK_INT(duration("90"), 90000);
    CHECK_INT(duration("1.5s"), 1500);
    CHECK_INT(duration("250ms"), 250);
    CHECK_INT(duration(" 1H 30 min "), 90 * MINUTE_MS);
    CHECK_INT(duration("2 days"), 2 * DAY_MS);
    CHECK_INT(duration("-5"), -1);
    CHECK_INT(duration("1h30"), -1);
    CHECK_INT(duration("1e30"), -1);
    CHECK_INT(duration(""), -1);
}
