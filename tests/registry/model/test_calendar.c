#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#include <cmocka.h>

#include "registry/model/calendar.h"

static void dates_agree_with_the_c_library(void **state)
{
    (void)state;
    for (int32_t date = calendar_date(1971, 1, 1); date <= calendar_date(2199, 12, 31); date++) {
        char ours[CALENDAR_TEXT_SIZE];
        char theirs[CALENDAR_TEXT_SIZE];
        struct tm parts;
        assert_non_null(gmtime_r(&(time_t){(time_t)date * 86400}, &parts));
        assert_int_not_equal(strftime(theirs, sizeof theirs, "%Y-%m-%d", &parts), 0);
        assert_string_equal(calendar_format_date(date, ours), theirs);
        assert_int_equal(calendar_parse_date(theirs), date);
        assert_int_equal(calendar_weekday(date), (parts.tm_wday + 6) % 7);
    }
    assert_int_equal(calendar_date(2100, 2, 29), 0);
}

static void instants_follow_the_zone_and_its_changes(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"America/New_York", "2027-01-11 09:00", "2027-01-11T14:00:00Z"},
        {"Asia/Shanghai", "2027-01-11", "2027-01-10T16:00:00Z"},
        {"America/New_York", "2027-03-14T02:30", "2027-03-14T07:30:00Z"},
        {"America/New_York", "2027-03-14T03:00", "2027-03-14T07:00:00Z"},
        {"America/New_York", "2027-11-07T01:30", "2027-11-07T05:30:00Z"},
        {"America/New_York", "2027-01-11T09:00:05.25Z", "2027-01-11T09:00:05.250Z"},
        {"UTC", "2027-01-11T00:00:00.123456+05:30", "2027-01-10T18:30:00.123Z"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[CALENDAR_TEXT_SIZE];
        int64_t instant = calendar_parse_instant(cases[i][0], cases[i][1]);
        assert_string_equal(calendar_format_instant(instant, text), cases[i][2]);
    }
}

static void malformed_instants_are_refused(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "",
        "2027",
        "2027-02-30",
        "2027-1-1",
        "2027-01-11T",
        "2027-01-11T9:00",
        "2027-01-11T24:01",
        "2027-01-11T09:00:60",
        "2027-01-11T09:00:00.",
        "2027-01-11T09:00+5",
        "2027-01-11 ",
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_equal(calendar_parse_instant("UTC", cases[i]), 0);
    }
}

static void only_real_zones_exist(void **state)
{
    (void)state;
    assert_true(calendar_zone_exists("Europe/Berlin"));
    assert_false(calendar_zone_exists("Europe"));
    assert_false(calendar_zone_exists("Europe/../UTC"));
    assert_false(calendar_zone_exists("zone.tab"));
    assert_false(calendar_zone_exists(""));
}

static void a_path_is_never_opened_as_a_zone(void **state)
{
    (void)state;
    assert_int_equal(calendar_offset("Asia/Tokyo", 0), 9 * 3600);
    assert_int_equal(calendar_offset("/usr/share/zoneinfo/Asia/Tokyo", 0), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_agree_with_the_c_library),
        cmocka_unit_test(instants_follow_the_zone_and_its_changes),
        cmocka_unit_test(malformed_instants_are_refused),
        cmocka_unit_test(only_real_zones_exist),
        cmocka_unit_test(a_path_is_never_opened_as_a_zone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
