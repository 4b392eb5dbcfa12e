/* The registrar's commands about the term itself: its founding and settings. */
#include "registry/rules/registrar.h"

#include <sodium.h>
#include <string.h>
#include <strings.h>

#include "registry/model/calendar.h"
#include "registry/model/snapshot.h"
#include "registry/model/text.h"
#include "registry/rules/grade.h"

#define DEFAULT_WAITLISTS 10
#define WINDOWS_MAX 256
#define BLOCKS_MAX 256
#define HOLIDAYS_MAX 366
#define DEADLINE_DAYS_MAX 1000

static const char *windows_fault(const settings_t *settings)
{
    if (settings->window_count > WINDOWS_MAX) {
        return "There can be 256 windows at most.";
    }
    for (size_t i = 0; i < settings->window_count; i++) {
        const window_t *window = &settings->windows[i];
        if (!text_is_id(window->group)) {
            return "A window's group must be " TEXT_ID_RULE ".";
        }
        if (window->closes_at && window->closes_at <= window->opens_at) {
            return "A window must close later than it opens.";
        }
    }
    return NULL;
}

static const char *blocks_fault(const settings_t *settings)
{
    if (settings->block_count > BLOCKS_MAX) {
        return "There can be 256 blocks at most.";
    }
    for (size_t i = 0; i < settings->block_count; i++) {
        const block_spec_t *block = &settings->blocks[i];
        if (!text_is_id(block->name)) {
            return "A block's name must be " TEXT_ID_RULE ".";
        }
        if (block->most != UNSET && block->most < block->least) {
            return "A block's most must not be less than its least.";
        }
        for (size_t j = 0; j < i; j++) {
            if (strcasecmp(settings->blocks[j].name, block->name) == 0) {
                return "Each block must have a name of its own.";
            }
        }
    }
    return NULL;
}

static const char *dates_fault(const settings_t *settings)
{
    if (settings->add_days > DEADLINE_DAYS_MAX || settings->drop_days > DEADLINE_DAYS_MAX) {
        return "add_days and drop_days must be 1,000 at most.";
    }
    if (settings->withdraw_deadline && settings->withdraw_deadline < settings->drop_deadline) {
        return "The deadline for withdrawing must not be before the drop deadline.";
    }
    if (settings->holiday_count > HOLIDAYS_MAX) {
        return "There can be 366 holidays at most.";
    }
    for (size_t i = 0; i < settings->holiday_count; i++) {
        const holiday_t *holiday = &settings->holidays[i];
        if (!holiday->date || (holiday->until && holiday->until < holiday->date)) {
            return "A holiday needs a date, and must not end before it.";
        }
    }
    return NULL;
}

static verdict_t check_settings(draft_t *draft, const settings_t *settings)
{
    const char *field = record_bad_field(&settings_type, settings);
    if (field) {
        return draft_invalid(draft, "The term's %s is out of range or not UTF-8 text.", field);
    }
    const char *zone = settings->timezone ? settings->timezone : "";
    if (strcmp(zone, draft->term->settings->timezone) != 0 && !calendar_zone_exists(zone)) {
        return draft_invalid(draft,
                             "There is no time zone \"%s\". Use a name such as "
                             "America/New_York.",
                             text_is_id(zone) ? zone : "");
    }
    if (settings->closes_at && settings->closes_at <= settings->opens_at) {
        return draft_invalid(draft, "Registration must close later than it opens.");
    }
    if (settings->drop_deadline && settings->drop_deadline <= settings->opens_at) {
        return draft_invalid(draft, "The drop deadline must be later than the opening.");
    }
    if (settings->last_day && settings->last_day < settings->first_day) {
        return draft_invalid(draft, "The last day must not be before the first day.");
    }
    const char *fault = windows_fault(settings);
    fault = fault ? fault : blocks_fault(settings);
    fault = fault ? fault : dates_fault(settings);
    return fault ? draft_invalid(draft, "%s", fault) : VERDICT_DONE;
}

verdict_t settings_put(draft_t *draft, const settings_t *settings)
{
    verdict_t verdict = check_settings(draft, settings);
    if (verdict || record_equal(&settings_type, draft->term->settings, settings)) {
        return verdict;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_SETTINGS_CHANGED, .record = settings});
}

typedef struct {
    draft_t *draft;
    const term_t *previous;
} succession_t;

static int carry_over(void *context, const event_t *event)
{
    const succession_t *succession = context;
    if (!event->student || !term_student(succession->previous, event->student)) {
        return VERDICT_DONE;
    }
    if (event->kind == EVENT_STUDENT_CHANGED) {
        student_spec_t spec = *(const student_spec_t *)event->record;
        spec.opens_at = 0;
        spec.closes_at = 0;
        /* Not by student_put, which would hold a stored id to the rules for a new one. */
        return draft_emit(
            succession->draft,
            (event_t){.kind = EVENT_STUDENT_CHANGED, .student = spec.id, .record = &spec});
    }
    bool lasts = event->kind == EVENT_CODE_ISSUED || event->kind == EVENT_COMPLETED;
    return lasts ? draft_emit(succession->draft, *event) : VERDICT_DONE;
}

verdict_t term_found(draft_t *draft, const char *name, const char *zone, const term_t *previous)
{
    if (draft->term->seq != 0) {
        return draft_refuse(draft, VERDICT_REFUSED, "term_exists", "The term has begun already.");
    }
    settings_t settings = *draft->term->settings;
    settings.name = name ? name : "Registration";
    settings.timezone = zone ? zone : previous ? previous->settings->timezone : "UTC";
    settings.max_credits = previous ? previous->settings->max_credits : UNSET;
    settings.max_waitlists = previous ? previous->settings->max_waitlists : DEFAULT_WAITLISTS;
    if (previous) {
        settings.refuse_retakes = previous->settings->refuse_retakes;
        settings.add_days = previous->settings->add_days;
        settings.drop_days = previous->settings->drop_days;
        settings.blocks = previous->settings->blocks;
        settings.block_count = previous->settings->block_count;
    }

    unsigned char random[TERM_HASH_TEXT_SIZE / 2];
    char id[TERM_HASH_TEXT_SIZE];
    randombytes_buf(random, sizeof random);
    sodium_bin2hex(id, sizeof id, random, sizeof random);

    verdict_t verdict = check_settings(draft, &settings);
    verdict =
        verdict ? verdict : draft_emit(draft, (event_t){.kind = EVENT_TERM_CREATED, .name = id});
    verdict = verdict ? verdict : settings_put(draft, &settings);
    verdict = verdict || !previous ? verdict : key_replace(draft);
    if (!verdict && previous &&
        term_describe(previous, carry_over, &(succession_t){draft, previous})) {
        verdict = VERDICT_FAILED;
    }
    return verdict;
}

verdict_t term_carry_in_progress(draft_t *draft, const term_t *previous, size_t *count)
{
    settings_t settings = *draft->term->settings;
    settings.count_in_progress = true;
    verdict_t verdict = settings_put(draft, &settings);
    size_t before = draft->event_count;
    const enrollment_t *held = TAILQ_FIRST(&previous->enrollments);
    for (; held && !verdict; held = TAILQ_NEXT(held, of_term)) {
        const char *course = held->section->spec->course;
        const completion_t *done = student_completion(held->student, course);
        if (!done || grade_points(done->grade) <= 0) {
            verdict = student_complete(draft, held->student->id, course, GRADE_IN_PROGRESS);
        }
    }
    *count = draft->event_count - before;
    return verdict;
}
