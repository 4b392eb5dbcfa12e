#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "registry/model/format.h"

typedef struct part {
    const char *name;
    int32_t weight;
    const struct part *parts;
    size_t part_count;
} part_t;

static const record_type_t part_type;
static const field_t part_fields[] = {
    {.name = "name", .kind = FIELD_TEXT, .format = 1, .offset = offsetof(part_t, name)},
    {.name = "weight", .kind = FIELD_NUMBER, .format = 3, .offset = offsetof(part_t, weight)},
    {.name = "parts",
     .kind = FIELD_LIST,
     .format = 2,
     .offset = offsetof(part_t, parts),
     .count_offset = offsetof(part_t, part_count),
     .element = &part_type},
    {0},
};
static const record_type_t part_type = {.size = sizeof(part_t), .fields = part_fields};

static void a_record_needs_the_latest_format_of_the_fields_that_are_set(void **state)
{
    part_t parts[] = {{"a", UNSET, NULL, 0}, {"b", UNSET, NULL, 0}};
    part_t whole = {"whole", UNSET, parts, 0};
    (void)state;
    assert_int_equal(format_of_record(&part_type, &whole), 1);
    whole.part_count = 2;
    assert_int_equal(format_of_record(&part_type, &whole), 2);
    parts[1].weight = 0;
    assert_int_equal(format_of_record(&part_type, &whole), 3);
}

static void a_new_rule_is_a_new_format_and_a_new_notice_is_not(void **state)
{
    (void)state;
    assert_int_equal(format_of_event(&(event_t){.kind = EVENT_OVERRIDE_GRANTED, .name = "hold"}),
                     1);
    assert_int_equal(format_of_event(&(event_t){.kind = EVENT_OVERRIDE_GRANTED, .name = "new"}),
                     FORMAT_NEWEST);
    assert_int_equal(format_of_event(&(event_t){.kind = EVENT_NOTICE, .name = "new"}), 1);
}

static const char *unknown_in(mmpool_t *pool, const char *text)
{
    json_t *object;
    const char *error;
    assert_int_equal(json_parse(pool, text, strlen(text), &object, &error), PARSE_OK);
    return format_unknown_field(&part_type, object);
}

static void an_unknown_field_is_found_at_any_depth(void **state)
{
    mmpool_t *pool = mmpool_create();
    (void)state;
    assert_null(unknown_in(pool, "{\"weight\":[{\"hue\":1}],\"parts\":[7,\"a\",{\"parts\":{}}]}"));
    assert_null(unknown_in(pool, "[]"));
    assert_string_equal(unknown_in(pool, "{\"name\":\"a\",\"hue\":1}"), "hue");
    assert_string_equal(unknown_in(pool, "{\"parts\":[{},{\"parts\":[{\"hue\":1}]}]}"), "hue");
    mmpool_destroy(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_needs_the_latest_format_of_the_fields_that_are_set),
        cmocka_unit_test(a_new_rule_is_a_new_format_and_a_new_notice_is_not),
        cmocka_unit_test(an_unknown_field_is_found_at_any_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
