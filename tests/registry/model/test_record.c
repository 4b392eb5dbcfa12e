#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#include <mmpool/check.h>

#include "registry/model/specs.h"

static mmpool_t *pool;
static const char *error;

static parse_status_t read_section(const char *text, section_spec_t *spec)
{
    json_t *object;
    parse_status_t status = json_parse(pool, text, strlen(text), &object, &error);
    return status ? status : record_read(&section_type, spec, object, "UTC", pool, &error);
}

static void numbers_of_any_length_are_written(void **state)
{
    (void)state;
    const int64_t numbers[] = {0, 9, 10, -1, -10, INT64_MAX, INT64_MIN};
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        json_put_comma(&out);
        json_put_int(&out, numbers[i]);
    }
    assert_string_equal(mmpool_buf_string(&out),
                        "0,9,10,-1,-10,9223372036854775807,-9223372036854775808");
}

static void a_record_survives_copying_and_json(void **state)
{
    (void)state;
    static const char text[] =
        "{\"id\":\"06710\",\"title\":\"\\\"\\\\\\n\\u0001é\",\"credits\":0.29,\"max_credits\":1.5,"
        "\"credits_either\":true,\"capacity\":0,\"meetings\":[{\"days\":[\"mon\",\"sun\"],"
        "\"start\":\"00:00\",\"end\":\"24:00\",\"start_date\":\"2027-01-11\",\"weeks\":[1,64]},{}],"
        "\"reserved\":[{\"group\":\"g\",\"seats\":2,\"until\":\"2027-01-11T09:00:00Z\"}]}";
    section_spec_t spec;
    record_blank(&section_type, &spec);
    assert_int_equal(read_section(text, &spec), PARSE_OK);
    const section_spec_t *copy = record_copy(&section_type, &spec, pool);
    assert_true(record_equal(&section_type, copy, &spec));
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    mmpool_buf_putc(&out, '{');
    record_write_members(&section_type, copy, false, &out);
    mmpool_buf_putc(&out, '}');
    assert_string_equal(mmpool_buf_string(&out), text);

    assert_int_equal(read_section("{\"credits\":null}", &spec), PARSE_OK);
    assert_int_equal(spec.credits, UNSET);
    assert_int_equal(spec.meeting_count, 2);
    assert_false(record_equal(&section_type, copy, &spec));
}

static void a_wrong_value_names_its_field(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"{\"id\":7}", "\"id\" must be"},
        {"{\"capacity\":-1}", "\"capacity\" must be"},
        {"{\"capacity\":4294967297}", "\"capacity\" must be"},
        {"{\"credits\":1.234}", "\"credits\" must be"},
        {"{\"credits\":1e300}", "\"credits\" must be"},
        {"{\"meetings\":[1]}", "\"meetings\" must be"},
        {"{\"meetings\":[{\"days\":[\"x\"]}]}", "\"days\" must be"},
        {"{\"meetings\":[{\"weeks\":[65]}]}", "\"weeks\" must be"},
        {"{\"meetings\":[{\"start\":\"9am\"}]}", "\"start\" must be"},
        {"{\"colour\":1}", "\"colour\" is not"},
        {"{\"id\":\"a\",\"id\":\"b\"}", "duplicate"},
        {"{\"id\":\"\\u0000\"}", "not valid"},
        {"[]", "must be an object"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "too deeply"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        section_spec_t spec;
        record_blank(&section_type, &spec);
        assert_int_equal(read_section(cases[i][0], &spec), PARSE_INVALID);
        assert_non_null(strstr(error, cases[i][1]));
    }
}

static void bytes_that_are_not_utf8_never_reach_json(void **state)
{
    (void)state;
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    json_put_string(&out, "\xc0\xaf \xed\xa0\x80 \xf0\x9f\x98\x80 \xe2\x82");
    assert_string_equal(mmpool_buf_string(&out),
                        "\"\\ufffd\\ufffd \\ufffd\\ufffd\\ufffd \xf0\x9f\x98\x80 \\ufffd\\ufffd\"");
}

static bool refuse(size_t size, void *context)
{
    (void)size;
    (void)context;
    return false;
}

static void a_parse_without_memory_says_so(void **state)
{
    (void)state;
    static char text[1 << 22] = "[\"";
    memset(text + 2, 'x', sizeof text - 2);
    text[sizeof text - 2] = '"';
    text[sizeof text - 1] = ']';
    json_t *value;
    mmpool_set_gate(refuse, NULL);
    parse_status_t status = json_parse(pool, text, sizeof text, &value, &error);
    mmpool_set_gate(NULL, NULL);
    assert_int_equal(status, PARSE_NO_MEMORY);
    assert_int_equal(json_parse(pool, text, sizeof text, &value, &error), PARSE_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_of_any_length_are_written),
        cmocka_unit_test(a_record_survives_copying_and_json),
        cmocka_unit_test(a_wrong_value_names_its_field),
        cmocka_unit_test(bytes_that_are_not_utf8_never_reach_json),
        cmocka_unit_test(a_parse_without_memory_says_so),
    };
    pool = mmpool_create();
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mmpool_destroy(pool);
    return failed;
}
