#include "report.h"

#include <pthread.h>
#include <stdio.h>

#include "fork.h"

const mmpool_owner_t mmpool_arena_owner = {.allocator = "arena"};

static pthread_mutex_t owners_lock = PTHREAD_MUTEX_INITIALIZER;
static mmpool_link_t owners = {&owners, &owners};
static mmpool_handler_t current_handler;
static void *handler_context;
static bool leak_reports;

__attribute__((constructor(101))) static void open_reports(void)
{
    mmpool_hold_at_fork(MMPOOL_LOCK_OWNERS, &owners_lock, NULL);
}

static void deliver(const mmpool_report_t *report)
{
    static const char *const faults[] = {
        [MMPOOL_DOUBLE_FREE] = "double free of",
        [MMPOOL_FOREIGN_POINTER] = "foreign pointer",
        [MMPOOL_OVERRUN] = "write past the end of",
    };
    if (current_handler) {
        current_handler(report, handler_context);
    } else if (report->fault != MMPOOL_LEAK) {
        fprintf(stderr, "mmpool: %s: %s %p\n", report->allocator, faults[report->fault],
                report->pointer);
    } else if (report->pointer) {
        fprintf(stderr, "mmpool: %s %p: %zu live, %zu bytes\n", report->allocator, report->pointer,
                report->objects, report->bytes);
    } else {
        fprintf(stderr, "mmpool: %s%s%s: %zu live, %zu bytes\n", report->allocator,
                report->name[0] ? " " : "", report->name, report->objects, report->bytes);
    }
}

static bool report_leak(mmpool_owner_t *owner)
{
    mmpool_report_t report = {.fault = MMPOOL_LEAK, .allocator = owner->allocator, .name = ""};
    owner->census(owner, &report);
    if (report.objects > 0) {
        deliver(&report);
    }
    return report.objects > 0;
}

void mmpool_report_fault(const mmpool_owner_t *owner, mmpool_fault_t fault, const void *pointer)
{
    mmpool_report_t report = {fault, owner->allocator, "", pointer, 0, 0};
    deliver(&report);
}

void mmpool_owner_open(mmpool_owner_t *owner, const char *allocator, mmpool_census_t census)
{
    owner->allocator = allocator;
    owner->census = census;
    pthread_mutex_lock(&owners_lock);
    mmpool_list_append(&owners, &owner->link);
    pthread_mutex_unlock(&owners_lock);
}

void mmpool_owner_close(mmpool_owner_t *owner)
{
    pthread_mutex_lock(&owners_lock);
    mmpool_list_remove(&owner->link);
    pthread_mutex_unlock(&owners_lock);
    if (leak_reports) {
        report_leak(owner);
    }
}

size_t mmpool_report_live(void)
{
    size_t reports = 0;
    pthread_mutex_lock(&owners_lock);
    for (mmpool_link_t *link = owners.next; link != &owners; link = link->next) {
        reports += report_leak(MMPOOL_CONTAINER(link, mmpool_owner_t, link));
    }
    pthread_mutex_unlock(&owners_lock);
    return reports;
}

/* The priority puts this after a program's own destructors, which may free. */
__attribute__((destructor(102))) static void report_at_exit(void)
{
    if (leak_reports) {
        mmpool_report_live();
    }
}

void mmpool_set_handler(mmpool_handler_t handler, void *context)
{
    current_handler = handler;
    handler_context = context;
}

void mmpool_set_leak_reports(bool enabled)
{
    leak_reports = enabled;
}
