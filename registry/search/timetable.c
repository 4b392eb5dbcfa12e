/*
 * A depth-first search with a bound. Choosing an option strikes out those that clash with it. Each
 * that is left is then weighed, and struck out too if no timetable with it could beat those found.
 * The slot with the fewest left is filled next, its lightest option first.
 *
 * Clashes and costs only steer. The rules judge each choice, and each whole timetable, so a new
 * rule binds the search with no change here.
 */
#include "registry/search/timetable.h"

#include <string.h>

#include "registry/model/calendar.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/search/slots.h"

#define STEPS_TO_JUDGE 100
#define STEPS_TO_COMPARE 2
#define FNV_PRIME UINT64_C(0x100000001B3)

typedef struct {
    slots_t slots;
    timetables_t *found;
    size_t limit;
    size_t refusals; /* choices that the rules have turned down */
    plan_t refused;  /* the first of them... */
    rule_set_t then; /* ...and what was waived for it */
    bool out_of_memory;
} search_t;

/* The slots filled so far. */
typedef struct {
    size_t depth;
    week_t week;
    int32_t changed;
    int32_t slack; /* the most minutes of class that the other slots can add */
    option_set_t left;
} node_t;

static bool has(const option_set_t *set, size_t number)
{
    return set->bits[number / 64] >> number % 64 & 1;
}

static void strike(option_set_t *set, size_t number)
{
    set->bits[number / 64] &= ~(UINT64_C(1) << number % 64);
}

static bool must_stop(const search_t *search)
{
    return search->out_of_memory || search->found->steps > TIMETABLE_MAX_STEPS;
}

static uint64_t cost_to_beat(const search_t *search)
{
    const timetables_t *found = search->found;
    return found->count < search->limit ? UINT64_MAX : found->items[found->count - 1].cost;
}

static bool clash(const term_t *term, const section_t *a, const section_t *b)
{
    return a && b &&
           ((a->course == b->course && !sections_combine(a, b)) ||
            sections_collide(a->spec, b->spec, term->settings->first_day));
}

static const option_set_t *clashes_of(search_t *search, const slot_t *slot, option_t *option)
{
    const slots_t *slots = &search->slots;
    if (option->clashes) {
        return option->clashes;
    }
    option->clashes = MMPOOL_NEW(slots->pool, option_set_t);
    search->out_of_memory |= !option->clashes;
    search->found->steps += slots->option_count * STEPS_TO_COMPARE;
    for (size_t i = 0; option->clashes && i < slots->option_count; i++) {
        bool ruled_out = (i < slot->from || i >= slot->to) &&
                         clash(slots->term, option->section, slots->options[i].section);
        option->clashes->bits[i / 64] |= (uint64_t)ruled_out << i % 64;
    }
    return option->clashes;
}

/* Whether the section could join those that are chosen from its course. */
static bool could_join(const slots_t *slots, const section_t *section)
{
    for (const slot_t *slot = slots->items; slot < slots->items + slots->count; slot++) {
        if (slot->like->course == section->course &&
            (!slot->chosen ||
             (slot->chosen->section && !sections_combine(section, slot->chosen->section)))) {
            return false;
        }
    }
    return true;
}

/* Whether the course, once all its slots are decided, has left out one that it could fill. */
static bool lacks_component(search_t *search, const course_t *course)
{
    const slots_t *slots = &search->slots;
    for (const slot_t *slot = slots->items; slot < slots->items + slots->count; slot++) {
        bool empty = slot->like->course == course && slot->chosen && !slot->chosen->section;
        for (const section_t *other = empty ? course->sections : NULL; other;
             other = other->next_of_course) {
            search->found->steps++;
            if (section_same_component(other, slot->like) && could_join(slots, other)) {
                return true;
            }
        }
    }
    return false;
}

static uint64_t look_of(const slots_t *slots)
{
    uint64_t look = 1;
    for (size_t i = 0; i < slots->count; i++) {
        const week_t *week = &slots->items[i].chosen->week;
        for (int day = 0; day < 7; day++) {
            look = (look ^ (uint64_t)week->early[day]) * FNV_PRIME;
            look = (look ^ (uint64_t)week->late[day]) * FNV_PRIME;
        }
    }
    return look;
}

/* Puts a whole timetable among the best, in place of one that looks alike or else of the worst. */
static void keep(search_t *search, const node_t *node, const change_t *change)
{
    const slots_t *slots = &search->slots;
    timetables_t *found = search->found;
    week_figures_t figures = week_figures(&node->week);
    timetable_t timetable = {
        .days = figures.days,
        .earliest = figures.days ? CALENDAR_MINUTES_PER_DAY - figures.early : UNSET,
        .gaps = figures.gaps,
        .changed = slots->changed + node->changed,
        .cost = week_cost(&node->week, node->changed, 0, slots->preferences),
        .look = look_of(slots),
    };
    size_t at = 0;
    while (at < found->count && at + 1 < search->limit && found->items[at].look != timetable.look) {
        at++;
    }
    if (at < found->count && found->items[at].cost <= timetable.cost) {
        return;
    }
    const change_t *copy = record_copy(&change_type, change, slots->pool);
    if (!copy) {
        search->out_of_memory = true;
        return;
    }
    timetable.change = *copy;
    found->count += at == found->count;
    for (; at > 0 && found->items[at - 1].cost > timetable.cost; at--) {
        found->items[at] = found->items[at - 1];
    }
    found->items[at] = timetable;
}

/* Asks the rules about the choices so far, and keeps a whole timetable that they allow. */
static bool is_allowed(search_t *search, const node_t *node)
{
    const slots_t *slots = &search->slots;
    bool whole = node->depth == slots->count;
    rule_set_t waived = whole ? slots->waived : slots->undecided;
    slots_change_t made;
    plan_t plan;
    slots_plan(slots, &made, &plan);
    search->found->steps += STEPS_TO_JUDGE;
    if (plan_broken_rules(&plan, slots->now, waived)) {
        if (search->refusals++ == 0) {
            search->refused = plan;
            search->then = waived;
        }
        return false;
    }
    if (whole) {
        keep(search, node, &made.change);
    }
    return true;
}

/* Sets the bounds of the slot's options, and returns how many of them are left. */
static size_t weigh(search_t *search, node_t *node, const slot_t *slot)
{
    slots_t *slots = &search->slots;
    const uint64_t to_beat = cost_to_beat(search);
    size_t count = 0;
    for (size_t i = slot->from; i < slot->to; i++) {
        if (!has(&node->left, i)) {
            continue;
        }
        option_t *option = &slots->options[i];
        week_t week = week_join(&node->week, &option->week);
        option->bound = week_cost(&week, node->changed + option->changed,
                                  node->slack - slot->longest, slots->preferences);
        search->found->steps++;
        if (option->bound < to_beat) {
            count++;
        } else {
            strike(&node->left, i);
        }
    }
    return count;
}

/* The slot to fill next, or NULL if one cannot be filled. */
static slot_t *narrowest_slot(search_t *search, node_t *node)
{
    slots_t *slots = &search->slots;
    slot_t *narrowest = NULL;
    size_t fewest = SIZE_MAX;
    for (slot_t *slot = slots->items; slot < slots->items + slots->count && fewest; slot++) {
        size_t count = slot->chosen ? SIZE_MAX : weigh(search, node, slot);
        if (count < fewest) {
            fewest = count;
            narrowest = slot;
        }
    }
    return fewest ? narrowest : NULL;
}

/* Strikes out and returns the lightest option that is left and still worth trying, or NULL. */
static option_t *take_lightest(search_t *search, node_t *node, const slot_t *slot)
{
    option_t *options = search->slots.options;
    uint64_t least = cost_to_beat(search);
    option_t *lightest = NULL;
    for (size_t i = slot->from; i < slot->to; i++) {
        if (has(&node->left, i) && options[i].bound < least) {
            least = options[i].bound;
            lightest = &options[i];
        }
    }
    search->found->steps += (slot->to - slot->from) / 8;
    if (lightest) {
        strike(&node->left, (size_t)(lightest - options));
    }
    return lightest;
}

/* Sections at the same times and with the same clashes would only repeat what `tried` gave. */
static void strike_twins(search_t *search, node_t *node, const slot_t *slot, const option_t *tried)
{
    for (size_t i = slot->from; i < slot->to; i++) {
        option_t *option = &search->slots.options[i];
        if (has(&node->left, i) && !option->section == !tried->section &&
            memcmp(&option->week, &tried->week, sizeof(week_t)) == 0 &&
            clashes_of(search, slot, option) &&
            memcmp(option->clashes, tried->clashes, sizeof(option_set_t)) == 0) {
            strike(&node->left, i);
        }
    }
}

/* Its depth is at most SLOTS_MAX. */
static void descend(search_t *search, node_t *node) /* NOLINT(misc-no-recursion) */
{
    slot_t *slot = narrowest_slot(search, node);
    option_t *option;
    while (slot && !must_stop(search) && (option = take_lightest(search, node, slot)) &&
           clashes_of(search, slot, option)) {
        node_t next = {.depth = node->depth + 1,
                       .week = week_join(&node->week, &option->week),
                       .changed = node->changed + option->changed,
                       .slack = node->slack - slot->longest};
        for (size_t i = 0; i < OPTIONS_MAX / 64; i++) {
            next.left.bits[i] = node->left.bits[i] & ~option->clashes->bits[i];
        }
        size_t refusals = search->refusals;
        slot->chosen = option;
        bool lacking = lacks_component(search, slot->like->course);
        if (!lacking && is_allowed(search, &next) && next.depth < search->slots.count) {
            descend(search, &next);
        }
        slot->chosen = NULL;

        /* The rules may tell twins apart, and so may a component that can be left out. */
        if (search->refusals == refusals && !slot->like->course->has_labels) {
            strike_twins(search, node, slot, option);
        }
    }
}

static verdict_t explain_none(const search_t *search)
{
    const slots_t *slots = &search->slots;
    verdict_t verdict = problem_tell(slots->pool, slots->problems, VERDICT_REFUSED, RULE_NONE,
                                     search->found->complete ? MESSAGE(TIMETABLE_NONE)
                                                             : MESSAGE(TIMETABLE_GAVE_UP));
    return verdict == VERDICT_REFUSED && search->refusals
               ? plan_judge(&search->refused, slots->now, search->then, slots->pool,
                            slots->problems)
               : verdict;
}

verdict_t timetable_search(const term_t *term, const student_t *student, const wish_t *wish,
                           int64_t now, rule_set_t waived, mmpool_t *pool, timetables_t *found,
                           problem_t **problems)
{
    search_t search = {
        .slots = {.term = term,
                  .student = student,
                  .wish = wish,
                  .now = now,
                  .waived = waived,
                  .pool = pool,
                  .problems = problems},
        .found = found,
        .limit = wish->limit == UNSET ? TIMETABLE_DEFAULT_LIMIT : (size_t)wish->limit,
    };
    slots_t *slots = &search.slots;
    *found = (timetables_t){.complete = true};
    const char *fault = wish_fault(wish, slots->preferences);
    if (fault) {
        return problem_add(pool, problems, VERDICT_INVALID, (problem_t){.code = "invalid_request"},
                           "%s", fault);
    }
    verdict_t verdict = slots_prepare(slots);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    found->items = MMPOOL_ARRAY(pool, timetable_t, search.limit);
    search.out_of_memory = !found->items;

    node_t root = {.week = slots->fixed};
    memset(&root.left, 0xFF, sizeof root.left);
    for (size_t i = 0; i < slots->count; i++) {
        root.slack += slots->items[i].longest;
    }
    descend(&search, &root);
    found->complete = !must_stop(&search) && !slots->cut_short;
    if (search.out_of_memory) {
        return VERDICT_FAILED;
    }
    return found->count ? VERDICT_DONE : explain_none(&search);
}
