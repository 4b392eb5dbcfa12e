#include "registry/model/term.h"

#include <mmpool/classes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "registry/model/calendar.h"
#include "registry/model/text.h"

#define OBJECTS_PER_CHUNK 512

const conditions_t no_conditions;

static int create_allocators(term_t *term)
{
    term->memory = mmpool_tree_create(mmpool_tree_root(), "term", 0);
    term->enrollment_slab = mmpool_slab_create(sizeof(enrollment_t), OBJECTS_PER_CHUNK);
    term->waiter_slab = mmpool_slab_create(sizeof(waiter_t), OBJECTS_PER_CHUNK);
    term->place_slab = mmpool_slab_create(sizeof(place_t), OBJECTS_PER_CHUNK);
    bool created = mmpool_tree_valid(term->memory) && term->enrollment_slab && term->waiter_slab &&
                   term->place_slab;
    return created ? 0 : -1;
}

term_t *term_create(const unsigned char secret[TERM_SECRET_SIZE])
{
    if (sodium_init() < 0 || calendar_init() < 0) {
        return NULL;
    }
    term_t *term = calloc(1, sizeof *term);
    if (!term || mmpool_tree_init() < 0) {
        free(term);
        return NULL;
    }
    memcpy(term->secret, secret, TERM_SECRET_SIZE);
    TAILQ_INIT(&term->enrollments);
    TAILQ_INIT(&term->waiters);
    TAILQ_INIT(&term->outbox.letters);
    TAILQ_INIT(&term->outbox.failures);
    if (create_allocators(term) == 0) {
        term->settings = mmpool_tree_alloc(term->memory, sizeof *term->settings);
    }
    if (!term->settings) {
        term_destroy(term);
        return NULL;
    }
    record_blank(&settings_type, term->settings);
    term->settings->timezone = "UTC";
    return term;
}

void term_destroy(term_t *term)
{
    if (!term) {
        return;
    }
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        for (completion_t *done = student->completions, *next; done; done = next) {
            next = done->next;
            mmpool_class_free(done);
        }
    }
    index_clear(&term->lottery.sections);
    index_clear(&term->sections);
    index_clear(&term->students);
    index_clear(&term->courses);
    mmpool_destroy(term->links);
    mmpool_slab_destroy(term->enrollment_slab);
    mmpool_slab_destroy(term->waiter_slab);
    mmpool_slab_destroy(term->place_slab);
    if (mmpool_tree_valid(term->memory)) {
        mmpool_tree_destroy(term->memory);
    }
    mmpool_tree_finalize();
    sodium_memzero(term, sizeof *term);
    free(term);
}

section_t *term_section(const term_t *term, const char *id)
{
    section_t *section = index_find(&term->sections, id);
    return section && !section->cancelled ? section : NULL;
}

student_t *term_student(const term_t *term, const char *id)
{
    student_t *student = index_find(&term->students, id);
    return student && !student->cancelled ? student : NULL;
}

staff_t *term_staff(const term_t *term, const char *name)
{
    staff_t *member = term->staff;
    while (member && strcmp(member->grant.name, name) != 0) {
        member = member->next;
    }
    return member;
}

staff_t *term_staff_by_sign_on(const term_t *term, const char *claim)
{
    staff_t *member = text_is_empty(claim) ? NULL : term->staff;
    while (member && strcasecmp(member->spec->sign_on, claim) != 0) {
        member = member->next;
    }
    return member;
}

bool term_lottery_pending(const term_t *term)
{
    return term->lottery.spec && !term->lottery.seed[0];
}

bool term_lottery_closed(const term_t *term, int64_t now)
{
    int64_t closes_at = term->lottery.spec->closes_at;
    return term->lottery.sealed_seed[0] || (closes_at && now >= closes_at);
}

bool term_lottery_awaits_value(const term_t *term, int64_t now)
{
    return term_lottery_pending(term) && term->lottery.spec->source[0] &&
           term_lottery_closed(term, now);
}

bool term_lottery_covers(const term_t *term, const section_t *section)
{
    const section_t *sharer = section;
    while (term->lottery.spec->section_count && !index_find(&term->lottery.sections, sharer->id)) {
        sharer = sharer->crosslisted;
        if (sharer == section) {
            return false;
        }
    }
    return true;
}

enrollment_t *student_enrollment(const student_t *student, const section_t *section)
{
    enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        if (enrollment->section == section) {
            break;
        }
    }
    return enrollment;
}

waiter_t *student_waiter(const student_t *student, const section_t *section)
{
    waiter_t *waiter;
    TAILQ_FOREACH (waiter, &student->waiters, of_student) {
        for (const place_t *place = waiter->places; place; place = place->next) {
            if (place->section == section) {
                return waiter;
            }
        }
    }
    return NULL;
}

completion_t *student_completion(const student_t *student, const char *course)
{
    completion_t *done = student->completions;
    while (done && !text_same_course(done->course, course)) {
        done = done->next;
    }
    return done;
}

override_t *student_override(const student_t *student, const section_t *section, const char *rule)
{
    override_t *found = student->overrides;
    while (found && (found->section != section || strcmp(found->grant.name, rule) != 0)) {
        found = found->next;
    }
    return found;
}

bool override_is_used(const student_t *student, const override_t *override)
{
    bool once = override->grant.number & OVERRIDE_ONCE;
    const enrollment_t *held = once ? student_enrollment(student, override->section) : NULL;
    return held && held->seq > override->grant.seq;
}

const mark_t *marks_find(const mark_t *list, const section_t *section)
{
    while (list && list->section != section) {
        list = list->next;
    }
    return list;
}

const hold_t *student_named_hold(const student_spec_t *student, const char *name)
{
    for (size_t i = 0; i < student->named_hold_count; i++) {
        if (strcasecmp(student->named_holds[i].name, name) == 0) {
            return &student->named_holds[i];
        }
    }
    return NULL;
}

bool student_is_held(const student_t *student)
{
    return student->spec->hold[0] || student->spec->named_hold_count > 0;
}

bool student_in_group(const student_t *student, const char *group)
{
    for (size_t i = 0; i < student->spec->group_count; i++) {
        if (strcasecmp(student->spec->groups[i].name, group) == 0) {
            return true;
        }
    }
    return false;
}

bool section_is_lecture(const section_t *section)
{
    const char *name = section->spec->component;
    return !*name || strcasecmp(name, "lec") == 0 || strcasecmp(name, "lecture") == 0;
}

bool section_same_component(const section_t *a, const section_t *b)
{
    return strcasecmp(a->spec->component, b->spec->component) == 0 ||
           (section_is_lecture(a) && section_is_lecture(b));
}

bool sections_combine(const section_t *a, const section_t *b)
{
    for (size_t i = 0; i < a->conditions->label_count; i++) {
        for (size_t j = 0; j < b->conditions->label_count; j++) {
            if (a->conditions->labels[i] == b->conditions->labels[j]) {
                return true;
            }
        }
    }
    return !a->course->has_labels;
}

bool sections_share_seats(const section_t *a, const section_t *b)
{
    const section_t *other = a->crosslisted;
    while (other != a && other != b) {
        other = other->crosslisted;
    }
    return other != a;
}

int32_t section_shared_capacity(const section_t *section)
{
    int32_t capacity = section->spec->capacity;
    for (const section_t *other = section->crosslisted; other != section;
         other = other->crosslisted) {
        capacity = other->spec->capacity > capacity ? other->spec->capacity : capacity;
    }
    return capacity;
}

int32_t section_shared_free_seats(const section_t *section)
{
    int32_t taken = section->enrolled;
    for (const section_t *other = section->crosslisted; other != section;
         other = other->crosslisted) {
        taken += other->enrolled;
    }
    return section_shared_capacity(section) - taken;
}

int32_t section_free_seats(const section_t *section)
{
    int32_t own = section->spec->capacity - section->enrolled;
    int32_t shared = section_shared_free_seats(section);
    int32_t free_seats = own < shared ? own : shared;
    return free_seats > 0 ? free_seats : 0;
}

/* Counts from the nearer end, so that joining a long queue does not walk it. */
static int32_t places_ahead(const place_t *place)
{
    int32_t steps = 0;
    const place_t *ahead = TAILQ_FIRST(&place->section->queue);
    const place_t *behind = TAILQ_NEXT(place, of_section);
    for (; ahead != place && behind; steps++) {
        ahead = TAILQ_NEXT(ahead, of_section);
        behind = TAILQ_NEXT(behind, of_section);
    }
    return behind ? steps : place->section->waiting - 1 - steps;
}

int32_t place_position(const place_t *place)
{
    int32_t position = 1 + places_ahead(place);
    const section_t *section = place->section->crosslisted;
    for (; section != place->section; section = section->crosslisted) {
        const place_t *ahead = TAILQ_FIRST(&section->queue);
        for (; ahead && ahead->seq < place->seq; ahead = TAILQ_NEXT(ahead, of_section)) {
            position++;
        }
    }
    return position;
}
