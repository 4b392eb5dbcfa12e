#include "support.h"

#include <stdio.h>

#define SPARE_NODES 64

static struct {
    mmpool_report_t report;
    char name[MMPOOL_TREE_NAME_MAX + 1];
} reports[16];
static size_t reports_made;
static size_t reports_taken;

static long allowance;
static size_t requests;
static size_t refusals;
static size_t held_before;

static void keep_report(const mmpool_report_t *report, void *context)
{
    (void)context;
    size_t slot = reports_made++ % COUNT(reports);
    snprintf(reports[slot].name, sizeof reports[slot].name, "%s", report->name);
    reports[slot].report = *report;
    reports[slot].report.name = reports[slot].name;
}

mmpool_report_t take_report(mmpool_fault_t fault, const char *allocator)
{
    assert_true(reports_taken < reports_made);
    mmpool_report_t report = reports[reports_taken++ % COUNT(reports)].report;
    assert_int_equal(report.fault, fault);
    assert_string_equal(report.allocator, allocator);
    return report;
}

static bool gate(size_t size, void *context)
{
    (void)size;
    (void)context;
    requests++;
    if (allowance == 0) {
        refusals++;
        return false;
    }
    allowance -= allowance > 0;
    return true;
}

void allow_system_allocations(long count)
{
    allowance = count;
    requests = 0;
    refusals = 0;
    mmpool_set_gate(gate, NULL);
}

size_t system_requests(void)
{
    return requests;
}

size_t system_refusals(void)
{
    return refusals;
}

/* The size classes keep their chunks, each with a 24-byte header. */
static size_t held(void)
{
    mmpool_release_caches();
    mmpool_class_stats_t classes = mmpool_class_stats();
    return mmpool_totals().bytes_held - classes.chunk_bytes - 24 * classes.chunks;
}

int begin_test(void **state)
{
    (void)state;
    /* The tree keeps its nodes for good too, so make the test's nodes before measuring. */
    assert_int_equal(mmpool_tree_init(), 0);
    for (int i = 0; i < SPARE_NODES; i++) {
        mmpool_tree_create(mmpool_tree_root(), NULL, 0);
    }
    mmpool_tree_finalize();
    reports_made = reports_taken = 0;
    mmpool_set_handler(keep_report, NULL);
    held_before = held();
    return 0;
}

int end_test(void **state)
{
    (void)state;
    mmpool_set_gate(NULL, NULL);
    mmpool_set_leak_reports(false);
    assert_int_equal(reports_made, reports_taken);
    assert_int_equal(held(), held_before);
    assert_int_equal(mmpool_class_stats().live, 0);
    return 0;
}

bool pooled(void)
{
    return strcmp(mmpool_backend(), "mmpool") == 0;
}

void require_pools(void)
{
    if (!pooled()) {
        skip();
    }
}

void require_plain_pools(void)
{
    if (!pooled() || mmpool_checked()) {
        skip();
    }
}

void *must(void *pointer)
{
    if (!pointer) {
        fail_msg("%s", "an allocation failed");
        abort();
    }
    return pointer;
}

size_t random_below(uint64_t *seed, size_t limit)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*seed >> 33) % limit;
}
