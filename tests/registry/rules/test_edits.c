#include "tests/registry/rules/school.h"

static void only_an_edit_that_bears_on_the_links_makes_them_anew(void **state)
{
    (void)state;
    set_section("A", "{'crosslist':'B','meetings':[{'room':'1'}]}");
    set_section("B", "{}");
    const section_t *other = term_section(draft.term, "B");
    const int64_t linked = draft.term->linked_version;
    set_section("A", "{'capacity':20,'title':'New','meetings':[{'room':'2'}]}");
    assert_int_equal(draft.term->linked_version, linked);
    assert_int_equal(section_shared_capacity(other), 20);
    assert_int_equal(draft.term->changed_at[other->position], draft.term->seq);
    set_section("A", "{'course':'Z','crosslist':''}");
    assert_ptr_equal(draft.term->catalog[0], other);
    assert_int_equal(section_shared_capacity(other), 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(only_an_edit_that_bears_on_the_links_makes_them_anew),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
