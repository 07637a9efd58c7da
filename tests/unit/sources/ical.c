#include "../unit.h"
#include "base/calendar.h"
#include "base/json.h"
#include "base/text.h"
#include "reading.h"

#include <string.h>

#define EVENT(lines) "BEGIN:VEVENT\r\nUID:one\r\n" lines "END:VEVENT\r\n"

static json_t *read_calendar(const char *body, const char *from, int days)
{
    char text[4096], options[32];
    snprintf(text, sizeof text, "BEGIN:VCALENDAR\r\n%sEND:VCALENDAR\r\n", body);
    snprintf(options, sizeof options, "{\"days\":%d}", days);
    calendar_use_zone("Europe/Berlin");
    return read_bytes(ical_read, text, strlen(text), from, options);
}

/* "03-28 22:00/03-29 06:00" for each event, or "03-28/03-29" for whole days, in the sign's zone. */
static const char *times_of(json_t *value)
{
    static char text[4096];
    struct buffer list = {0};
    size_t index;
    json_t *event;
    json_array_foreach (json_object_get(value, "events"), index, event) {
        for (int end = 0; end < 2; end++) {
            const struct civil_time time =
                calendar_local(json_member_integer(event, end ? "end" : "start", 0) * 1000);
            buffer_printf(&list, "%s", end ? "/" : index ? " " : "");
            if (json_is_true(json_object_get(event, "all_day")))
                buffer_printf(&list, "%s",
                              json_member_text(event, end ? "end_date" : "start_date", "") + 5);
            else
                buffer_printf(&list, "%02d-%02d %02d:%02d", time.month, time.day, time.hour,
                              time.minute);
        }
    }
    text_copy(text, sizeof text,
              json_is_string(value) ? json_string_value(value) : buffer_text(&list));
    buffer_free(&list);
    json_decref(value);
    return text;
}

static const char *times(const char *body, const char *from, int days)
{
    return times_of(read_calendar(body, from, days));
}

TEST(midnight_in_utc_is_not_all_day_and_a_date_is_the_signs_day)
{
    CHECK_TEXT(times(EVENT("DTSTART:20260105T000000Z\nDTEND:20260106T000000Z\n"), "2026-01-05", 1),
               "01-05 01:00/01-06 01:00");
    CHECK_TEXT(times(EVENT("DTSTART;VALUE=DATE:20260105\n"), "2026-01-05 23:59", 1), "01-05/01-05");
    CHECK_TEXT(times(EVENT("DTSTART;VALUE=DATE:20260105\n"), "2026-01-06", 1), "");
    CHECK_TEXT(times(EVENT("DTSTART:20260328\nDTEND:20260331\n"), "2026-03-30", 1), "03-28/03-30");
    CHECK_TEXT(times(EVENT("DTSTART;TZID=Asia/Tokyo:20260105T000000\n"
                           "DTEND;TZID=Asia/Tokyo:20260106T000000\n"
                           "X-MICROSOFT-CDO-ALLDAYEVENT:TRUE\n"),
                     "2026-01-01", 9),
               "01-05/01-05");
}

TEST(repeats_keep_their_own_clock_through_both_changes_of_summer_time)
{
    const char *new_york = EVENT("DTSTART;TZID=America/New_York:20200106T090000\nDURATION:PT1H\n"
                                 "RRULE:FREQ=WEEKLY\n");
    CHECK_TEXT(times(new_york, "2026-03-02", 8), "03-02 15:00/03-02 16:00 03-09 14:00/03-09 15:00");
    CHECK_TEXT(times(new_york, "2026-10-26", 8), "10-26 14:00/10-26 15:00 11-02 15:00/11-02 16:00");
    const char *night = EVENT("DTSTART;TZID=Europe/Berlin:20200101T023000\nDURATION:PT1H\n"
                              "RRULE:FREQ=DAILY\n");
    CHECK_TEXT(times(night, "2026-03-29", 2), "03-29 03:30/03-29 04:30 03-30 02:30/03-30 03:30");
    CHECK_TEXT(times(night, "2026-10-25", 1), "10-25 02:30/10-25 02:30");
}

TEST(floating_and_overnight_events_follow_the_signs_clock)
{
    CHECK_TEXT(times(EVENT("DTSTART:20260101T220000\nDTEND:20260102T060000\nRRULE:FREQ=DAILY\n"),
                     "2026-03-29", 1),
               "03-28 22:00/03-29 06:00 03-29 22:00/03-30 06:00");
}

TEST(zones_are_known_by_windows_names_prefixes_and_the_calendars_own_rules)
{
    static const char *const tokyo[] = {"Tokyo Standard Time", "\"Tokyo Standard Time\"",
                                        "/mozilla.org/20050126_1/Asia/Tokyo", "Customized"};
    for (size_t i = 0; i < COUNT_OF(tokyo); i++) {
        char body[512];
        snprintf(body, sizeof body,
                 EVENT("DTSTART;TZID=%s:20260701T180000\n") "BEGIN:VTIMEZONE\nTZID:Customized\n"
                                                            "BEGIN:STANDARD\nDTSTART:"
                                                            "16010101T000000\nTZOFFSETFROM:+"
                                                            "0900\nTZOFFSETTO:+0900\n"
                                                            "END:STANDARD\nEND:VTIMEZONE\n",
                 tokyo[i]);
        CHECK_TEXT(times(body, "2026-07-01", 1), "07-01 11:00/07-01 11:00");
    }
    CHECK_TEXT(times(EVENT("DTSTART;TZID=India Standard Time:20260701T123000\n"), "2026-07-01", 1),
               "07-01 09:00/07-01 09:00");
    CHECK_CONTAINS(
        spelled(read_calendar(EVENT("DTSTART;TZID=Mars:20260701T180000\n"), "2026-07-01", 1),
                "warnings"),
        "Mars");
}

TEST(a_zone_that_changes_every_minute_is_unknown)
{
    const char *body = "BEGIN:VTIMEZONE\nTZID:Restless\nBEGIN:STANDARD\nDTSTART:16010101T000000\n"
                       "RRULE:FREQ=MINUTELY\nTZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nEND:STANDARD\n"
                       "END:VTIMEZONE\n" EVENT("DTSTART;TZID=Restless:20260701T180000\n");
    CHECK_CONTAINS(spelled(read_calendar(body, "2026-07-01", 1), "warnings"), "Restless");
}

#define WEEKLY EVENT("DTSTART;TZID=Europe/Berlin:20260105T090000\nRRULE:FREQ=WEEKLY;COUNT=4\n")

TEST(instances_move_into_and_out_of_the_window_and_are_cancelled)
{
    const char *body = EVENT("RECURRENCE-ID:20260126T080000Z\nDTSTART:20260106T100000\n")
        WEEKLY EVENT("RECURRENCE-ID;TZID=Europe/Berlin:20260105T090000\nDTSTART:20260301T090000\n")
            EVENT("RECURRENCE-ID;TZID=Europe/London:20260112T080000\nSTATUS:CANCELLED\n");
    CHECK_TEXT(times(body, "2026-01-01", 40), "01-06 10:00/01-06 10:00 01-19 09:00/01-19 09:00");
}

TEST(a_change_can_cover_the_future_and_a_later_version_wins)
{
    CHECK_TEXT(
        times(WEEKLY EVENT("RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20260119T090000\n"
                           "DTSTART;TZID=Europe/Berlin:20260122T110000\nDURATION:PT1H\n"),
              "2026-01-28", 9),
        "01-29 11:00/01-29 12:00");
    CHECK_TEXT(times(WEEKLY EVENT("SEQUENCE:1\nDTSTART:20260107T090000\n"), "2026-01-01", 40),
               "01-07 09:00/01-07 09:00");
}

TEST(dates_are_added_once_and_excepted_in_every_spelling)
{
    CHECK_TEXT(
        times(EVENT("DTSTART;TZID=Europe/Berlin:20260105T090000\nRRULE:FREQ=DAILY;UNTIL=20260110\n"
                    "EXDATE:20260106T080000Z,20260107T090000\nEXDATE;VALUE=DATE:20260108\n"
                    "EXDATE;TZID=Europe/London:20260109T080000\nRDATE:20260105T080000Z\n"
                    "RDATE;VALUE=PERIOD:20260120T120000Z/PT2H\n"),
              "2026-01-01", 40),
        "01-05 09:00/01-05 09:00 01-10 09:00/01-10 09:00 01-20 13:00/01-20 15:00");
}

TEST(rules_count_from_the_months_end_and_skip_days_that_do_not_exist)
{
    CHECK_TEXT(times(EVENT("DTSTART:20200131\nRRULE:FREQ=DAILY;BYMONTHDAY=-1\n"), "2026-02-01", 59),
               "02-28/02-28 03-31/03-31");
    CHECK_TEXT(times(EVENT("DTSTART:20200131\nRRULE:FREQ=MONTHLY\n"), "2026-02-01", 59),
               "03-31/03-31");
}

#define OWN_ZONE                                                                                   \
    "BEGIN:VTIMEZONE\nTZID:Own\n"                                                                  \
    "BEGIN:STANDARD\nDTSTART:19701025T030000\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10\n"           \
    "TZOFFSETFROM:+0200\nTZOFFSETTO:+0100\nEND:STANDARD\n"                                         \
    "BEGIN:DAYLIGHT\nDTSTART:19700329T020000\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3\n"            \
    "TZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nEND:DAYLIGHT\nEND:VTIMEZONE\n"

TEST(rules_and_zones_go_on_after_2037_or_a_warning_says_not)
{
    CHECK_TEXT(times(EVENT("DTSTART:19600229\nRRULE:FREQ=YEARLY\n"), "2039-01-01", 500),
               "02-29/02-29");
    CHECK_TEXT(times(OWN_ZONE EVENT("DTSTART;TZID=Own:20200101T090000\nRRULE:FREQ=DAILY\n"),
                     "2040-03-24", 2),
               "03-24 09:00/03-24 09:00 03-25 09:00/03-25 09:00");
    json_t *scaled = read_calendar(EVENT("DTSTART:20260912\nRRULE:RSCALE=HEBREW;FREQ=YEARLY\n"),
                                   "2040-01-01", 366);
    CHECK_INT(json_array_size(json_object_get(scaled, "events")), sizeof(time_t) > 4);
    CHECK_INT(strstr(spelled(scaled, "warnings"), "2037") != NULL, sizeof(time_t) == 4);
}

/* Without COUNT the years before the window are skipped, and with it they are walked. */
TEST(skipping_ahead_gives_what_counting_does)
{
    static const char *const rules[] = {"YEARLY;BYWEEKNO=1,9,20;BYDAY=MO",
                                        "MONTHLY;BYDAY=TU,-1FR;BYSETPOS=2,-1",
                                        "WEEKLY;WKST=SA;BYDAY=SU,FR", "DAILY;BYMONTHDAY=1,2,-1",
                                        "HOURLY;BYHOUR=9;BYMONTHDAY=7,8,9"};
    uint64_t seed = 1;
    size_t total = 0;
    for (size_t trial = 0; trial < 100; trial++) {
        const unsigned interval = 1 + unit_random(&seed, 7), year = 2015 + unit_random(&seed, 10);
        const unsigned day = 1 + unit_random(&seed, 28);
        char body[256], skipped[4096];
        for (int counts = 0; counts < 2; counts++) {
            snprintf(body, sizeof body,
                     EVENT("DTSTART:%u03%02uT090000\nRRULE:FREQ=%s;INTERVAL=%u%s\n"), year, day,
                     rules[trial % COUNT_OF(rules)], interval, counts ? ";COUNT=99999" : "");
            if (counts)
                CHECK_TEXT(times(body, "2026-01-01", 150), skipped);
            else
                text_copy(skipped, sizeof skipped, times(body, "2026-01-01", 150));
        }
        total += strlen(skipped) > 0;
    }
    CU_ASSERT(total > 50);
}

TEST(a_rule_that_ends_before_it_starts_gives_nothing)
{
    CHECK_TEXT(times(EVENT("DTSTART:20260105T090000\nRRULE:FREQ=DAILY;UNTIL=20260104T225959Z\n"),
                     "2026-01-01", 9),
               "");
}

TEST(an_endless_rule_gives_only_what_is_asked_for)
{
    json_t *value =
        read_calendar(EVENT("DTSTART:19990101T000000Z\nRRULE:FREQ=MINUTELY\n"), "2026-01-01", 900);
    CHECK_INT(json_array_size(json_object_get(value, "events")), 1000);
    json_decref(value);
}

TEST(text_is_unescaped_and_unfolded_even_inside_a_character)
{
    CHECK_CONTAINS(
        spelled(
            read_calendar(EVENT("DTSTART:20260105\r\nSUMMARY;LANGUAGE=fr:Caf\xc3\r\n \xa9\\, t\r\n"
                                "\thé\r\nCLASS:PRIVATE\r\nTRANSP:TRANSPARENT\r\n"),
                          "2026-01-05", 1),
            "events"),
        "'title':'Café, thé','location':null,'description':null,'start':1767567600,"
        "'end':1767654000,'start_date':'2026-01-05','end_date':'2026-01-05',"
        "'all_day':true,'busy':false,'tentative':false,'private':true");
}

TEST(rubbish_is_no_calendar)
{
    const char *cut = "BEGIN:VCALENDAR\n" WEEKLY, *page = "<html>BEGIN:VCALENDAR\nEND:VCALENDAR";
    CHECK_CONTAINS(times_of(read_bytes(ical_read, cut, strlen(cut), "2026-01-01", "{}")),
                   "cut short");
    CHECK_CONTAINS(times_of(read_bytes(ical_read, page, strlen(page), "2026-01-01", "{}")),
                   "web page");
    CHECK_CONTAINS(times("BEGIN:VEVENT\n", "2026-01-01", 1), "damaged");
}

/* The expected dates are those that the tests of python-recurring-ical-events assert. */
TEST_NEEDING("EPAPERD_CORPUS", real_calendars_give_the_expected_occurrences)
{
    static const struct {
        const char *file, *zone, *from;
        int days;
        const char *title; /* only events with this in theirs */
        size_t count;
        const char *starts; /* a run of the local starts, with times where they matter */
    } cases[] = {
        {"machbar_16_feb_2019", "Europe/Berlin", "2018-09-01", 303, "mB-onTour", 12,
         "09-22 10-20 11-17 12-08 01-12 01-27 02-09 02-24 03-23 04-27 05-25 06-22"},
        {"issue_48_dst", "America/Chicago", "2020-12-11", 1, "", 4, "10:15 12:30 14:15"},
        {"issue_48_daylight_aware_repeats", "Europe/Lisbon", "2020-11-02", 1, "", 1, "11:30"},
        {"issue_62_moved_event", "Europe/Berlin", "2021-12-01", 31, "", 1, "12-17"},
        {"issue_62_moved_event_2", "Australia/Sydney", "2023-08-01", 31, "", 6,
         "08-08 08-10 08-14 08-16 08-22 08-24"},
        {"issue_28_rrule_with_UTC_endinginZ", "Europe/London", "2020-05-25", 103, "", 15,
         "08-27 09-04"},
        {"issue_107_omitting_last_event", "America/Los_Angeles", "2023-06-01", 60, "", 2,
         "06-01 06-08"},
        {"issue_18_cancel_status", "Europe/Berlin", "2020-01-01", 60, "", 2, "01-28 01-30"},
        {"issue_20_exdate_ignored", "Europe/Berlin", "2019-01-01", 900, "", 7,
         "10-29 11-12 12-10 01-07 01-14 01-21 01-28"},
        {"each_week_but_one_deleted", "Europe/Berlin", "2019-01-01", 900, "", 7, "03-04 03-18"},
        {"rdate_hackerpublicradio", "UTC", "2013-01-01", 900, "", 12,
         "08-03 08-31 10-05 11-02 11-30 01-04 02-01 03-01 04-05 05-03 05-31 07-05"},
        {"rdate_hackerpublicradio", "UTC", "2013-08-03", 1, "", 1, "19:00"},
        {"Germany_Holidays", "Europe/Berlin", "2020-01-01", 366, "", 17, "12-25 12-26"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char name[80], options[32];
        struct buffer file = {0}, starts = {0};
        size_t index, count = 0;
        snprintf(name, sizeof name, "ics/%s.ics", cases[i].file);
        snprintf(options, sizeof options, "{\"days\":%d}", cases[i].days);
        read_corpus(name, &file);
        calendar_use_zone(cases[i].zone);
        json_t *value = read_bytes(ical_read, file.data, file.size, cases[i].from, options), *event;
        json_array_foreach (json_object_get(value, "events"), index, event) {
            const struct civil_time at =
                calendar_local(json_member_integer(event, "start", 0) * 1000);
            if (!strstr(json_member_text(event, "title", ""), cases[i].title))
                continue;
            count++;
            if (cases[i].days == 1)
                buffer_printf(&starts, "%02d:%02d ", at.hour, at.minute);
            else
                buffer_printf(&starts, "%02d-%02d ", at.month, at.day);
        }
        CHECK_INT(count, cases[i].count);
        CHECK_CONTAINS(buffer_text(&starts), cases[i].starts);
        CHECK_TEXT(spelled(value, "warnings"), "[]");
        buffer_free(&file);
        buffer_free(&starts);
    }
}
