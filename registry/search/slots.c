#include "registry/search/slots.h"

#include <string.h>

#include "registry/model/calendar.h"
#include "registry/model/text.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"

static verdict_t tell(const slots_t *slots, verdict_t verdict, const message_t *message)
{
    return problem_tell(slots->pool, slots->problems, verdict, RULE_NONE, message);
}

static slot_t *slot_of(slots_t *slots, const section_t *section)
{
    for (slot_t *slot = slots->items; slot < slots->items + slots->count; slot++) {
        if (slot->like->course == section->course && section_same_component(slot->like, section)) {
            return slot;
        }
    }
    return NULL;
}

static size_t courses_wanted(const slots_t *slots)
{
    size_t count = 0;
    for (size_t i = 0; i < slots->count; i++) {
        count += i == 0 || slots->items[i].like->course != slots->items[i - 1].like->course;
    }
    return count;
}

static verdict_t want_course(slots_t *slots, const course_t *course)
{
    for (const section_t *section = course->sections; section; section = section->next_of_course) {
        if (slot_of(slots, section)) {
            continue;
        }
        slots->items[slots->count++] = (slot_t){.like = section, .credits = UNSET};
        if (slots->count == SLOTS_MAX || courses_wanted(slots) > TIMETABLE_MAX_COURSES) {
            return tell(slots, VERDICT_INVALID,
                        MESSAGE(TIMETABLE_TOO_MANY, .limit = TIMETABLE_MAX_COURSES));
        }
    }
    return VERDICT_DONE;
}

static verdict_t want_code(slots_t *slots, const char *code)
{
    char key[TEXT_ID_MAX + 1] = "";
    if (text_is_id(code)) {
        text_course_key(code, strlen(code), key);
    }
    const course_t *course = text_is_id(code) ? index_find(&slots->term->courses, key) : NULL;
    return course ? want_course(slots, course)
                  : tell(slots, VERDICT_UNKNOWN,
                         MESSAGE(TIMETABLE_UNKNOWN, .course = text_is_id(code) ? code : "?"));
}

static verdict_t want_pick(slots_t *slots, const pick_t *pick, bool kept)
{
    const section_t *section = term_section(slots->term, pick->section);
    verdict_t verdict = want_course(slots, section->course);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    slot_t *slot = slot_of(slots, section);
    if (kept && slot->kept && slot->kept != section) {
        return problem_tell(slots->pool, slots->problems, VERDICT_REFUSED, RULE_DUPLICATE_COURSE,
                            MESSAGE(DUPLICATE_COURSE_SAME, .section = section->id,
                                    .other = slot->kept->id, .course = section->spec->course));
    }
    *(kept ? &slot->kept : &slot->near) = section;
    slot->credits = pick->credits;
    return VERDICT_DONE;
}

static verdict_t want_picks(slots_t *slots, const pick_t *picks, size_t count, bool kept)
{
    change_t change = {picks, count, slots->wish->drop, slots->wish->drop_count};
    verdict_t verdict = change_check(slots->term, &change, slots->pool, slots->problems);
    for (size_t i = 0; i < count && !verdict; i++) {
        verdict = want_pick(slots, &picks[i], kept);
    }
    return verdict;
}

static bool is_dropped(const wish_t *wish, const section_t *section)
{
    for (size_t i = 0; i < wish->drop_count; i++) {
        if (strcmp(wish->drop[i].section, section->id) == 0) {
            return true;
        }
    }
    return false;
}

static bool gives_up(const slots_t *slots, const section_t *held)
{
    bool wanted = false;
    for (const slot_t *slot = slots->items; slot < slots->items + slots->count; slot++) {
        if (slot->chosen && slot->chosen->section == held) {
            return false;
        }
        wanted |= slot->like->course == held->course;
    }
    return wanted || is_dropped(slots->wish, held);
}

void slots_plan(const slots_t *slots, slots_change_t *made, plan_t *plan)
{
    change_t *change = &made->change;
    *change = (change_t){.add = made->add, .drop = made->drop};
    for (const slot_t *slot = slots->items; slot < slots->items + slots->count; slot++) {
        const section_t *section = slot->chosen ? slot->chosen->section : NULL;
        bool picked = section && section_offers_credits(section->spec, slot->credits);
        if (picked || (section && !student_enrollment(slots->student, section))) {
            made->add[change->add_count++] = (pick_t){section->id, picked ? slot->credits : UNSET};
        }
    }
    const enrollment_t *held;
    TAILQ_FOREACH (held, &slots->student->enrollments, of_student) {
        if (change->drop_count < CHANGE_MAX_SECTIONS && gives_up(slots, held->section)) {
            made->drop[change->drop_count++] = (pick_t){held->section->id, UNSET};
        }
    }
    plan_resolve(plan, slots->term, slots->student, change);
}

static bool is_blocked(const wish_t *wish, const section_spec_t *spec)
{
    for (size_t i = 0; i < wish->blocked_count; i++) {
        const blocked_time_t *time = &wish->blocked[i];
        meeting_t meeting = {.days = time->days ? time->days : ~0,
                             .start = time->start == UNSET ? 0 : time->start,
                             .end = time->end == UNSET ? CALENDAR_MINUTES_PER_DAY : time->end};
        if (sections_collide(spec, &(section_spec_t){.meetings = &meeting, .meeting_count = 1},
                             0)) {
            return true;
        }
    }
    return false;
}

/* Sections with one number may be different classes, as Cello and Violin are. */
static bool is_wanted(const slots_t *slots, const slot_t *slot, const section_t *section)
{
    if (slot->kept) {
        return section == slot->kept;
    }
    return section_same_component(section, slot->like) && !is_dropped(slots->wish, section) &&
           !is_blocked(slots->wish, section->spec) &&
           (!slot->near || strcasecmp(section->spec->title, slot->near->spec->title) == 0);
}

static void plan_alone(slots_t *slots, slot_t *slot, const section_t *section, plan_t *plan)
{
    slots_change_t made;
    option_t option = {.section = section};
    slot->chosen = &option;
    slots_plan(slots, &made, plan);
    slot->chosen = NULL;
}

static void add_option(slots_t *slots, slot_t *slot, const section_t *section)
{
    option_t *option = &slots->options[slots->option_count++];
    option->section = section;
    if (section) {
        option->week = week_of_section(section->spec);
        int32_t busy = week_figures(&option->week).busy;
        slot->longest = busy > slot->longest ? busy : slot->longest;
    }
    bool stays = slot->near ? section == slot->near
                            : !section || student_enrollment(slots->student, section);
    option->changed = slots->wish->near_count && !slot->kept && !stays;
    slot->to = slots->option_count;
}

/* Takes out what every option costs, so that the search's bounds are tight from the start. */
static void count_certain_change(slots_t *slots, const slot_t *slot)
{
    int32_t least = 1;
    for (size_t i = slot->from; i < slot->to; i++) {
        least &= slots->options[i].changed;
    }
    for (size_t i = slot->from; i < slot->to; i++) {
        slots->options[i].changed -= least;
    }
    slots->changed += least;
}

/* The rules speak for the first section that the student wanted, as a sample of the rest. */
static verdict_t explain_empty(slots_t *slots, slot_t *slot, const section_t *refused)
{
    verdict_t verdict = tell(slots, VERDICT_REFUSED,
                             MESSAGE(TIMETABLE_NO_SECTION, .course = slot->like->spec->course));
    if (verdict == VERDICT_REFUSED && refused) {
        plan_t plan;
        plan_alone(slots, slot, refused, &plan);
        verdict = plan_judge(&plan, slots->now, slots->undecided, slots->pool, slots->problems);
    }
    return verdict;
}

/* A slot leaves the later ones their share of the room. */
static verdict_t fill_slot(slots_t *slots, slot_t *slot)
{
    size_t later = (size_t)(slots->items + slots->count - slot) - 1;
    size_t end = OPTIONS_MAX - later * (OPTIONS_MAX / slots->count);
    const section_t *refused = NULL;
    slot->from = slot->to = slots->option_count;
    /* A label need not have every component. */
    if (slot->like->course->has_labels && !slot->kept) {
        add_option(slots, slot, NULL);
    }
    const section_t *section = slot->like->course->sections;
    for (; section && slots->option_count < end; section = section->next_of_course) {
        if (!is_wanted(slots, slot, section)) {
            continue;
        }
        plan_t plan;
        plan_alone(slots, slot, section, &plan);
        if (!plan_broken_rules(&plan, slots->now, slots->undecided)) {
            add_option(slots, slot, section);
        } else if (!refused) {
            refused = section;
        }
    }
    slots->cut_short |= section != NULL;
    count_certain_change(slots, slot);
    return slot->from < slot->to ? VERDICT_DONE : explain_empty(slots, slot, refused);
}

verdict_t slots_prepare(slots_t *slots)
{
    const wish_t *wish = slots->wish;
    verdict_t verdict = want_picks(slots, wish->near, wish->near_count, false);
    verdict = verdict ? verdict : want_picks(slots, wish->keep, wish->keep_count, true);
    for (size_t i = 0; i < wish->course_count && !verdict; i++) {
        verdict = want_code(slots, wish->courses[i].name);
    }
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    const enrollment_t *held;
    TAILQ_FOREACH (held, &slots->student->enrollments, of_student) {
        if (!gives_up(slots, held->section)) {
            week_t week = week_of_section(held->section->spec);
            slots->fixed = week_join(&slots->fixed, &week);
        }
    }

    /* Until its slot is filled a held seat counts as dropped, which a rule may forbid. */
    slots_change_t made;
    plan_t plan;
    slots_plan(slots, &made, &plan);
    slots->undecided = slots->waived | RULES_COMPANIONS | plan_broken_rules(&plan, slots->now, 0);

    slots->options = MMPOOL_ARRAY(slots->pool, option_t, OPTIONS_MAX);
    verdict = slots->options ? VERDICT_DONE : VERDICT_FAILED;
    for (size_t i = 0; i < slots->count && !verdict; i++) {
        verdict = fill_slot(slots, &slots->items[i]);
    }
    return verdict;
}
