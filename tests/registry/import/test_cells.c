#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "registry/import/cells/packed_meeting.h"
#include "registry/model/calendar.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define AT(hour, minute) ((hour)*60 + (minute))

enum {
    M = 1,
    T = 2,
    W = 4,
    R = 8,
    F = 16,
    SA = 32,
    SU = 64,
    REFUSED = -1
};

typedef struct {
    const char *text;
    int64_t first, second;
} example_t;

typedef int (*parser_t)(const char *text, int64_t *first, int64_t *second);

static void check(parser_t parse, const example_t *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int64_t first = 0;
        int64_t second = 0;
        if (parse(examples[i].text, &first, &second) != 0) {
            first = REFUSED;
            second = 0;
        }
        if (first != examples[i].first || second != examples[i].second) {
            fail_msg("\"%s\" gave %lld and %lld", examples[i].text, (long long)first,
                     (long long)second);
        }
    }
}

#define CHECK(parse, ...)                                                                          \
    check(parse, (example_t[]){__VA_ARGS__}, COUNT(((example_t[]){__VA_ARGS__})))
#define IS(text, value)                                                                            \
    {                                                                                              \
        text, value, 0                                                                             \
    }

static int days(const char *text, int64_t *first, int64_t *second)
{
    unsigned mask = 0;
    int result = cell_days(text, &mask);
    *first = mask;
    *second = 0;
    return result;
}

static void reads_days(void **state)
{
    (void)state;
    CHECK(days, IS("MWF", M | W | F), IS("TR", T | R), IS("TuTh", T | R), IS("TTH", T | R),
          IS("MWTHF", M | W | R | F), IS("Mon/Wed", M | W), IS("Sa", SA), IS("U", SU), IS("TH", R),
          IS("Su", SU), IS("SaSu", SA | SU), IS("MTWRFSU", 127), IS("MTWRFSaSu", 127),
          IS("RSu", R | SU), IS("Tuesday and Thursday", T | R), IS("Tues., Thurs.", T | R),
          IS("MoWeFr", M | W | F), IS("星期一", M), IS("周三", W), IS("周一、周三", M | W),
          IS("星期天", SU), IS("周一至周五", 31), IS("M-F", 31), IS("Mon to Thu", 15),
          IS("M-W-F", M | W | F), IS("-T-R---", T | R), IS("M W F", M | W | F),
          IS("['mon', 'wed']", M | W), IS("1,3", M | W), IS("NYNYNNN", T | R), IS("ＭＷ", M | W),
          IS("MXF", REFUSED), IS("MM", REFUSED), IS("T-R", REFUSED), IS("8", REFUSED),
          IS("Fri to Mon", REFUSED), IS("/", REFUSED));
    CHECK(days, IS("Mo, Mi", M | W), IS("DiDo", T | R), IS("Mo-Fr", 31), IS("mardi, jeudi", T | R),
          IS("Miércoles", W), IS("sexta-feira", F), IS("Mon-Wed", REFUSED), IS("lunar", REFUSED));
}

static int times(const char *text, int64_t *first, int64_t *second)
{
    int start = 0;
    int end = 0;
    int result = cell_time(text, &start) == 0 ? 0 : cell_time_range(text, &start, &end);
    *first = start;
    *second = end;
    return result;
}

static void reads_times(void **state)
{
    (void)state;
    CHECK(times, IS("4:00PM", AT(16, 0)), IS("02:00 PM", AT(14, 0)), IS("10:10am", AT(10, 10)),
          IS("16:00", AT(16, 0)), IS("1600", AT(16, 0)), IS("930", AT(9, 30)),
          IS("12:30:00", AT(12, 30)), IS("12:05 a.m.", 5), IS("12pm", AT(12, 0)),
          IS("noon", AT(12, 0)), IS("9.30", AT(9, 30)), IS("14h30", AT(14, 30)),
          IS("下午2:00", AT(14, 0)), IS("８：００", AT(8, 0)), IS("0.6666667", AT(16, 0)),
          IS("1899-12-30 09:00:00", AT(9, 0)), IS("930.0", AT(9, 30)), IS("25:00", REFUSED),
          IS("9:75", REFUSED), IS("13:00 AM", REFUSED), IS("9", REFUSED), IS("9:5", REFUSED));
    CHECK(times, {"12:30PM - 1:20PM", AT(12, 30), AT(13, 20)}, {"0900-0950", AT(9, 0), AT(9, 50)},
          {"1130-1PM", AT(11, 30), AT(13, 0)}, {"4-530PM", AT(16, 0), AT(17, 30)},
          {"11:00am–12:15", AT(11, 0), AT(12, 15)}, {"9:00 to 10:15", AT(9, 0), AT(10, 15)},
          {"9:00a-9:50a", AT(9, 0), AT(9, 50)}, IS("3-4", REFUSED), IS("9:00-", REFUSED));
}

static int dates(const char *text, int64_t *first, int64_t *second)
{
    int32_t day[2] = {0, 0};
    int result = cell_date(text, DATE_ORDER_DMY, &day[0]) == 0
                     ? 0
                     : cell_date_range(text, DATE_ORDER_DMY, &day[0], &day[1]);
    *first = day[0];
    *second = day[1];
    return result;
}

static void reads_dates(void **state)
{
    int32_t day = calendar_date(2027, 2, 3);
    int32_t other = 0;
    (void)state;
    CHECK(dates, IS("2027-02-03", day), IS("2027/2/3", day), IS("3.2.2027", day), IS("3/2/27", day),
          IS("03-FEB-27", day), IS("February 3rd, 2027", day), IS("Wed, 3 Feb 2027", day),
          IS("2027年2月3日", day), IS("20270203", day), IS("46421", day),
          IS("2027-02-03T00:00:00.000Z", day), {"3/2/2027 - 4/2/2027", day, day + 1},
          {"2027-02-03-2027-02-04", day, day + 1}, IS("2027-02-30", REFUSED),
          IS("3/13/2027", REFUSED), IS("3/2", REFUSED), IS("12345", REFUSED));
    assert_int_equal(cell_date("2/3/2027", DATE_ORDER_UNKNOWN, &other), -1);
    assert_int_equal(cell_date("2/3/2027", DATE_ORDER_MDY, &other), 0);
    assert_int_equal(other, day);
}

static int credits(const char *text, int64_t *first, int64_t *second)
{
    cell_credits_t read = {0};
    int result = cell_credits(text, &read);
    *first = read.least;
    *second = read.either ? -(int64_t)read.most : read.most;
    return result;
}

static int count(const char *text, int64_t *first, int64_t *second)
{
    uint32_t value = 0;
    int result = cell_count(text, &value);
    *first = value;
    *second = 0;
    return result;
}

static int list(const char *text, int64_t *first, int64_t *second)
{
    *second = 0;
    return cell_number_list(text, (uint64_t *)first);
}

static void reads_numbers(void **state)
{
    (void)state;
    CHECK(credits, {"3", 300, 300}, {"1.5", 150, 150}, {"1,5", 150, 150}, {"3 hours.", 300, 300},
          {"1-6", 100, 600}, {"1 TO 4 hours.", 100, 400}, {"3 OR 4", 300, -400}, {".5", 50, 50},
          {"3.000", 300, 300}, {"0.667", 67, 67}, {"1, 2, or 3", 100, 300}, {"2学分", 200, 200},
          {"2.5E+00", 250, 250}, IS("6-1", REFUSED), IS("-3", REFUSED), IS("6-Jan", REFUSED),
          IS("three", REFUSED));
    CHECK(count, IS("0", 0), IS("030", 30), IS("30.0", 30), IS("1,200", 1200), IS("1.2E+03", 1200),
          IS("30 seats", 30), IS("1.200", REFUSED), IS("30.5", REFUSED), IS("-1", REFUSED),
          IS("99999999999", REFUSED));
    CHECK(list, IS("1-4,6", 0x2F), IS("1 to 4, 6", 0x2F), IS("1-8周(单)", 0x55),
          IS("2-8双周", 0xAA), IS("odd", WEEKS_ODD), IS("第3-4节", 0xC), IS("11110000", 0xF),
          IS("0-3", REFUSED), IS("1-65", REFUSED), IS("4-2", REFUSED), IS("weeks", REFUSED));
}

static void expect_meeting(const char **text, int32_t days_of, int32_t start, const char *room)
{
    packed_meeting_t packed;
    assert_int_equal(packed_meeting_next(text, DATE_ORDER_MDY, &packed), 1);
    assert_int_equal(packed.meeting.days, days_of);
    assert_int_equal(packed.meeting.start, start);
    assert_string_equal(packed.room, room);
}

static void reads_whole_meetings(void **state)
{
    const char *text = "MoWe 10:00AM - 11:15AM\nTue/Thu | 1:00 PM - 2:15 PM | Hall 2 (east); TBA;"
                       "MW 9:00-9:50 A 101, F 1-2PM; 1-16周 星期三 第3-4节 教一101";
    packed_meeting_t packed;
    (void)state;
    expect_meeting(&text, M | W, AT(10, 0), "");
    expect_meeting(&text, T | R, AT(13, 0), "Hall 2 (east)");
    expect_meeting(&text, M | W, AT(9, 0), "A 101");
    expect_meeting(&text, F, AT(13, 0), "");
    assert_int_equal(packed_meeting_next(&text, DATE_ORDER_MDY, &packed), 1);
    assert_int_equal(packed.meeting.days, W);
    assert_int_equal(packed.meeting.weeks, 0xFFFF);
    assert_int_equal(packed.periods, 0xC);
    assert_string_equal(packed.room, "教一101");
    assert_int_equal(packed_meeting_next(&text, DATE_ORDER_MDY, &packed), 0);
    text = "9:00-9:50 Hall 2";
    assert_int_equal(packed_meeting_next(&text, DATE_ORDER_MDY, &packed), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_days),           cmocka_unit_test(reads_times),
        cmocka_unit_test(reads_dates),          cmocka_unit_test(reads_numbers),
        cmocka_unit_test(reads_whole_meetings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
