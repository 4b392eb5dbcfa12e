#include "registry/rules/reach.h"

#include "registry/model/field.h"

/* Past this, as in an import, one pass over the whole term is cheaper than one for each edit. */
#define NOTES_MAX 256

static reach_t reach_of(const record_type_t *type, const void *old, const void *new)
{
    reach_t widest = REACH_NONE;
    for (const field_t *field = type->fields; field->name; field++) {
        reach_t reach = field->traits & FIELD_OF_SECTION  ? REACH_SECTION
                        : field->traits & FIELD_OF_COURSE ? REACH_COURSE
                                                          : REACH_ALL;
        if (reach > widest && field_differs(field, old, new, FIELD_UNJUDGED)) {
            widest = reach;
        }
    }
    return widest;
}

static void add(edits_t *edits, const char *section, reach_t reach, mmpool_t *pool)
{
    bool room = !edits->all && reach != REACH_ALL && edits->count < NOTES_MAX;
    reached_t *note = room ? MMPOOL_NEW(pool, reached_t) : NULL;
    if (!note) {
        edits->all = true;
        return;
    }
    *note = (reached_t){edits->first, section, reach};
    edits->first = note;
    edits->count++;
}

/* The section may be leaving its ring or its course, and afterwards nothing leads back to them. */
static void add_neighbours(edits_t *edits, const section_t *section, reach_t reach, mmpool_t *pool)
{
    const section_t *other = section->crosslisted;
    for (; other != section && !edits->all; other = other->crosslisted) {
        if (other->waiting) {
            add(edits, other->id, REACH_QUEUE, pool);
        }
    }
    other = reach == REACH_COURSE && section->course ? section->course->sections : NULL;
    for (; other && !edits->all; other = other->next_of_course) {
        if (other->waiting) {
            add(edits, other->id, REACH_QUEUE, pool);
        }
    }
}

static void note_section(edits_t *edits, const term_t *term, const event_t *event, mmpool_t *pool)
{
    /* A section that is added or cancelled changes in every field that it has. */
    section_spec_t none;
    record_blank(&section_type, &none);
    const section_t *section = term_section(term, event->section);
    reach_t reach = reach_of(&section_type, section ? section->spec : &none,
                             event->record ? event->record : &none);
    if (reach == REACH_NONE) {
        return;
    }
    add(edits, event->section, reach, pool);
    if (section) {
        add_neighbours(edits, section, reach, pool);
    }
}

void edits_note(edits_t *edits, const term_t *term, const event_t *event, mmpool_t *pool)
{
    if (event->kind == EVENT_SETTINGS_CHANGED) {
        edits->all |= reach_of(&settings_type, term->settings, event->record) != REACH_NONE;
    } else if (event->kind == EVENT_SECTION_CHANGED || event->kind == EVENT_SECTION_CANCELLED) {
        note_section(edits, term, event, pool);
    }
}
