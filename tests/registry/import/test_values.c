/* Lists of records as cells, with a record that has a field of every kind. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "registry/import/cells/format.h"
#include "registry/import/cells/value.h"
#include "registry/model/field.h"

typedef struct {
    const char *name, *note;
    bool on;
    int32_t seats, credits, time, date, days;
    uint64_t weeks;
    int64_t at;
    const group_t *groups;
    size_t group_count;
} item_t;

typedef struct {
    const item_t *items;
    size_t count;
} holder_t;

#define MEMBER(member, of_kind)                                                                    \
    .name = #member, .kind = (of_kind), .offset = offsetof(item_t, member)

static const field_t item_fields[] = {
    {MEMBER(name, FIELD_TEXT)},
    {MEMBER(note, FIELD_TEXT)},
    {MEMBER(on, FIELD_FLAG)},
    {MEMBER(seats, FIELD_NUMBER)},
    {MEMBER(credits, FIELD_CREDITS)},
    {MEMBER(time, FIELD_TIME)},
    {MEMBER(date, FIELD_DATE)},
    {MEMBER(days, FIELD_DAYS)},
    {MEMBER(weeks, FIELD_WEEKS)},
    {MEMBER(at, FIELD_INSTANT)},
    {MEMBER(groups, FIELD_LIST), .count_offset = offsetof(item_t, group_count),
     .element = &group_type},
    {0},
};
static const record_type_t item_type = {sizeof(item_t), item_fields, false};
static const field_t list = {.name = "items",
                             .kind = FIELD_LIST,
                             .count_offset = offsetof(holder_t, count),
                             .element = &item_type};

static scratch_t scratch;
static const value_reader_t reader = {&scratch, "UTC", DATE_ORDER_UNKNOWN};

static void what_is_typed_is_written_in_one_form(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"bursar, Unpaid fees;; dean\n", "bursar, note=Unpaid fees; dean"},
        {", seats=0", ", seats=0"},
        {"a, on=Y, 3, 1.5, 2:05 pm, 2027-03-08, Mon Wed, \"1-3,9\", 2027-03-08 09:00, \"x,y\"",
         "a, on=yes, seats=3, credits=1.5, time=14:05, date=2027-03-08, days=MW, "
         "weeks=\"1 to 3, 9\", at=2027-03-08T09:00:00Z, groups=\"x;y\""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        holder_t holder;
        assert_int_equal(value_read(&reader, &list, cases[i][0], &holder), 0);
        assert_string_equal(format_field(&scratch, "UTC", &list, &holder), cases[i][1]);
    }
}

static void any_text_comes_back(void **state)
{
    (void)state;
    static const char *const texts[] = {"a;b",  "a, b", "\"",     "\"a\"",  "a\"\";", " a ",
                                        "a\nb", "a|b",  "note=x", "甲，乙", "甲；乙"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        item_t item;
        record_blank(&item_type, &item);
        item.name = item.note = texts[i];
        item.groups = (group_t[]){{texts[i]}, {texts[i]}};
        item.group_count = 1 + i % 2;
        holder_t written = {(item_t[]){item, item}, 2};
        holder_t read;
        const char *cell = format_field(&scratch, "UTC", &list, &written);
        assert_int_equal(value_read(&reader, &list, cell, &read), 0);
        assert_true(field_equal(&list, &written, &read));
    }
}

static void a_doubtful_list_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {"a, colour=red",      "a, seats=many",    "a, on=perhaps",
                                        "a, note=b, note=c",  "a, date=3/4/2027", "a, groups=b, c",
                                        "a, seats=4000000000"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        holder_t holder;
        assert_int_equal(value_read(&reader, &list, texts[i], &holder), -1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_typed_is_written_in_one_form),
        cmocka_unit_test(any_text_comes_back),
        cmocka_unit_test(a_doubtful_list_is_refused),
    };
    scratch.pool = mmpool_create();
    int failed = scratch.pool == NULL || cmocka_run_group_tests(tests, NULL, NULL) != 0;
    mmpool_destroy(scratch.pool);
    return failed;
}
