#include <mmpool/check.h>

#include "tests/registry/rules/random_commands.h"
#include "tests/registry/rules/school.h"

static bool every_other(size_t size, void *context)
{
    (void)size;
    bool *allow = context;
    *allow = !*allow;
    return !*allow;
}

static void an_event_that_ran_out_of_memory_can_be_applied_again(void **state)
{
    (void)state;
    random_school(7);
    for (int i = 0; i < 3000; i++) {
        random_command();
    }
    term_t *term = term_create(draft.term->secret);
    bool allow = false;
    int failures = 0;
    mmpool_set_gate(every_other, &allow);
    for (const event_t *event = draft.first; event; event = event->next) {
        apply_status_t status = term_apply(term, event);
        if (status != APPLY_OK) {
            assert_int_equal(status, APPLY_NO_MEMORY);
            assert_int_equal(term->seq, event->seq - 1);
            failures++;
            mmpool_set_gate(NULL, NULL);
            assert_int_equal(term_apply(term, event), APPLY_OK);
            mmpool_set_gate(every_other, &allow);
        }
    }
    mmpool_set_gate(NULL, NULL);
    char digests[2][TERM_DIGEST_SIZE];
    assert_int_equal(term_digest(term, digests[0]) + term_digest(draft.term, digests[1]), 0);
    assert_string_equal(digests[0], digests[1]);
    assert_true(failures > 0);
    term_destroy(term);
}

static bool count_down(size_t size, void *context)
{
    (void)size;
    return (*(int *)context)-- != 0;
}

static void a_clone_fails_cleanly_at_every_allocation(void **state)
{
    (void)state;
    random_school(8);
    for (int i = 0; i < 200; i++) {
        random_command();
    }
    term_t *clone = NULL;
    int allowed = 0;
    for (; !clone; allowed++) {
        int left = allowed;
        mmpool_set_gate(count_down, &left);
        clone = term_clone(draft.term);
        mmpool_set_gate(NULL, NULL);
    }
    assert_true(allowed > 1);
    assert_int_equal(clone->enrollment_count, draft.term->enrollment_count);
    term_destroy(clone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(an_event_that_ran_out_of_memory_can_be_applied_again),
        school_test(a_clone_fails_cleanly_at_every_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
