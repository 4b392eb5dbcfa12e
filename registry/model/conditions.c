#include "registry/model/conditions.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "registry/model/calendar.h"
#include "registry/model/meeting_dates.h"
#include "registry/model/term.h"
#include "registry/model/text.h"

#define LABEL_DIVIDERS ",;|"
#define COURSE_DIVIDERS ",;|&()[]\r\n"
#define MIDNIGHTS_KEPT 64

typedef struct {
    derivation_t *out;
    const settings_t *settings;
    index_t labels; /* by course key, a line break, and the label in lower case */

    /* Most sections start in the same week, and asking the zone is slow. */
    struct {
        int32_t date;
        int64_t instant;
    } midnights[MIDNIGHTS_KEPT];
} deriver_t;

static int prepend(mmpool_t *pool, member_t **list, const section_t *section)
{
    member_t *member = MMPOOL_NEW(pool, member_t);
    if (!member) {
        return -1;
    }
    *member = (member_t){section, *list};
    *list = member;
    return 0;
}

/* The end of the day that is `days` after the first meeting, or 0. */
static int64_t counted_deadline(deriver_t *deriver, const section_spec_t *spec, int32_t days)
{
    int32_t first = days == UNSET ? 0 : section_first_date(spec, deriver->settings);
    if (!first) {
        return 0;
    }
    int32_t date = first + days + 1;
    size_t slot = (size_t)date % MIDNIGHTS_KEPT;
    if (deriver->midnights[slot].date != date) {
        deriver->midnights[slot].date = date;
        deriver->midnights[slot].instant = calendar_instant(deriver->settings->timezone, date, 0);
    }
    return deriver->midnights[slot].instant;
}

static void find_deadlines(deriver_t *deriver, const section_spec_t *spec, conditions_t *found)
{
    const settings_t *settings = deriver->settings;
    found->adds_until = spec->add_deadline ? spec->add_deadline
                                           : counted_deadline(deriver, spec, settings->add_days);
    found->drops_until = spec->drop_deadline ? spec->drop_deadline
                                             : counted_deadline(deriver, spec, settings->drop_days);
    found->withdrawals_until =
        spec->withdraw_deadline ? spec->withdraw_deadline : settings->withdraw_deadline;
    if (found->adds_until && found->adds_until < deriver->out->first_add_deadline) {
        deriver->out->first_add_deadline = found->adds_until;
    }
}

/* The length of what divides two courses at `at`, or 0. Any one of them excludes, so "and" means
 * what "or" does. */
static size_t divider_length(const char *at)
{
    if (*at && strchr(COURSE_DIVIDERS, *at)) {
        return 1;
    }
    if (strncasecmp(at, " or ", 4) == 0) {
        return 3;
    }
    return strncasecmp(at, " and ", 5) == 0 ? 4 : 0;
}

static int find_antirequisites(mmpool_t *pool, const char *text, const course_t *own,
                               conditions_t *found)
{
    if (!*text) {
        return 0;
    }
    found->antirequisites = MMPOOL_ARRAY(pool, const char *, strlen(text) / 2 + 1);
    for (const char *at = text; found->antirequisites && *at; at += divider_length(at)) {
        const char *start = at;
        while (*at && !divider_length(at)) {
            at++;
        }
        char key[TEXT_ID_MAX + 1];
        text_course_key(start, (size_t)(at - start) - (at > start && at[-1] == '.'), key);
        if (*key && strcmp(key, own->key) != 0 &&
            !(found->antirequisites[found->antirequisite_count++] = mmpool_strdup(pool, key))) {
            return -1;
        }
    }
    return found->antirequisites ? 0 : -1;
}

/* The course's label that starts at `*at`, made if it is new; NULL when out of memory. */
static label_t *take_label(deriver_t *deriver, const course_t *course, const char **at)
{
    mmpool_t *pool = deriver->out->pool;
    const char *start = *at + strspn(*at, LABEL_DIVIDERS " ");
    size_t length = strcspn(start, LABEL_DIVIDERS);
    *at = start + length + strspn(start + length, LABEL_DIVIDERS " ");
    while (length && start[length - 1] == ' ') {
        length--;
    }
    char *key = mmpool_printf(pool, "%s\n%.*s", course->key, (int)length, start);
    for (char *letter = key; letter && *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    label_t *label = key ? index_find(&deriver->labels, key) : NULL;
    if (label || !key) {
        return label;
    }
    label = MMPOOL_NEW(pool, label_t);
    return label && index_add(&deriver->labels, key, label) == 0 ? label : NULL;
}

static int join_labels(deriver_t *deriver, const section_t *section, conditions_t *found)
{
    mmpool_t *pool = deriver->out->pool;
    const char *at = section->spec->link;
    found->labels = MMPOOL_ARRAY(pool, label_t *, strlen(at) / 2 + 1);
    do {
        label_t *label = take_label(deriver, deriver->out->course_of[section->number], &at);
        if (!label || !found->labels) {
            return -1;
        }
        found->labels[found->label_count++] = label;
        label->lost_lecture &= !section_is_lecture(section);
        member_t **end = &label->parts;
        while (*end && !section_same_component((*end)->section, section)) {
            end = &(*end)->next;
        }
        if (!*end && prepend(pool, end, section) < 0) {
            return -1;
        }
    } while (*at);
    return 0;
}

/* Every label of a missed lecture counts as lost, until join_labels finds it another. */
static int mourn(deriver_t *deriver, const section_t *lecture)
{
    char key[TEXT_ID_MAX + 1];
    text_course_key(lecture->spec->course, strlen(lecture->spec->course), key);
    course_t *course = index_find(deriver->out->courses, key);
    for (const char *at = lecture->spec->link; course;) {
        label_t *label = take_label(deriver, course, &at);
        if (!label) {
            return -1;
        }
        label->lost_lecture = true;
        course->has_labels = true;
        course = *at ? course : NULL;
    }
    return 0;
}

static void forget_lost_labels(conditions_t *conditions)
{
    size_t kept = 0;
    for (size_t i = 0; i < conditions->label_count; i++) {
        if (!conditions->labels[i]->lost_lecture) {
            conditions->labels[kept++] = conditions->labels[i];
        }
    }
    conditions->orphaned = kept == 0 && conditions->label_count > 0;
    conditions->label_count = kept;
}

static int join_block(const deriver_t *deriver, const section_t *section, conditions_t *found)
{
    for (size_t i = 0; section->spec->block[0] && i < deriver->settings->block_count; i++) {
        block_t *block = &deriver->out->blocks[i];
        if (strcasecmp(block->spec.name, section->spec->block) == 0) {
            found->block = block;
            return prepend(deriver->out->pool, &block->members, section);
        }
    }
    return 0;
}

static int derive_section(deriver_t *deriver, const section_t *section)
{
    mmpool_t *pool = deriver->out->pool;
    const section_spec_t *spec = section->spec;
    const course_t *course = deriver->out->course_of[section->number];
    conditions_t found = {0};
    find_deadlines(deriver, spec, &found);
    if (audience_parse(spec->allow, pool, &found.allow) < 0 ||
        audience_parse(spec->deny, pool, &found.deny) < 0 ||
        find_antirequisites(pool, spec->antirequisites, course, &found) < 0 ||
        (course->has_labels && join_labels(deriver, section, &found) < 0) ||
        join_block(deriver, section, &found) < 0) {
        return -1;
    }
    if (!found.allow && !found.deny && !found.antirequisites && !found.labels && !found.block &&
        !found.adds_until && !found.drops_until && !found.withdrawals_until) {
        return 0;
    }
    conditions_t *kept = MMPOOL_NEW(pool, conditions_t);
    if (!kept) {
        return -1;
    }
    *kept = found;
    deriver->out->of_section[section->number] = kept;
    return 0;
}

static int derive(deriver_t *deriver)
{
    derivation_t *out = deriver->out;
    const index_t *sections = &out->term->sections;
    for (size_t i = 0; i < deriver->settings->block_count; i++) {
        out->blocks[i].spec = deriver->settings->blocks[i];
        out->blocks[i].spec.name = mmpool_strdup(out->pool, out->blocks[i].spec.name);
        if (!out->blocks[i].spec.name) {
            return -1;
        }
    }
    for (size_t i = 0; i < sections->count; i++) {
        const section_t *section = sections->items[i];
        if (!section->cancelled) {
            out->course_of[i]->has_labels |= section->spec->link[0] != '\0';
        } else if (section->missed && mourn(deriver, section) < 0) {
            return -1;
        }
    }
    for (size_t i = 0; i < out->count; i++) {
        if (derive_section(deriver, out->catalog[i]) < 0) {
            return -1;
        }
    }
    for (size_t i = 0; i < sections->count; i++) {
        if (out->of_section[i]) {
            forget_lost_labels(out->of_section[i]);
        }
    }
    return 0;
}

int conditions_derive(derivation_t *derivation)
{
    const term_t *term = derivation->term;
    deriver_t deriver = {.out = derivation, .settings = term->settings};
    derivation->first_add_deadline = INT64_MAX;
    derivation->of_section = MMPOOL_ARRAY(derivation->pool, conditions_t *, term->sections.count);
    derivation->blocks = MMPOOL_ARRAY(derivation->pool, block_t, term->settings->block_count);
    int status = derivation->of_section && derivation->blocks ? derive(&deriver) : -1;
    index_clear(&deriver.labels);
    return status;
}

bool conditions_depend_on(const settings_t *before, const settings_t *after)
{
    bool counts_days = after->add_days != UNSET || after->drop_days != UNSET;
    bool dates_differ = before->first_day != after->first_day ||
                        strcmp(before->timezone, after->timezone) != 0 ||
                        !record_lists_equal(&holiday_type, before->holidays, before->holiday_count,
                                            after->holidays, after->holiday_count);
    return (counts_days && dates_differ) || before->add_days != after->add_days ||
           before->drop_days != after->drop_days ||
           before->withdraw_deadline != after->withdraw_deadline ||
           !record_lists_equal(&block_type, before->blocks, before->block_count, after->blocks,
                               after->block_count);
}
