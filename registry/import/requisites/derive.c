#include "registry/import/requisites/derive.h"

#include <string.h>

#include "registry/import/requisites/sentence.h"
#include "registry/rules/requisite.h"

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

static bool is_same(const char *a, const char *b)
{
    return strcmp(or_empty(a), or_empty(b)) == 0;
}

/* Not so in `Recommended prerequisite:` or `Corequisites/Prerequisites:`. */
static bool begins_sentence(const char *text, const char *at)
{
    while (at > text && at[-1] == ' ') {
        at--;
    }
    return at == text || strchr(".!?)>\n", at[-1]) != NULL ||
           (at - text >= 3 && memcmp(at - 3, "。", 3) == 0);
}

static const char *headed_part(const char *description)
{
    static const char *const headings[] = {
        "prerequisite:", "prerequisites:", "prerequisite(s):", "pre-requisite:", "pre-requisites:",
        "prereq:",       "prereqs:",       "先修课程：",       "先修课程:",
    };
    for (const char *at = description; (at = strpbrk(at, "Pp\xE5")) != NULL; at++) {
        bool at_start = begins_sentence(description, at);
        for (size_t i = 0; at_start && i < sizeof(headings) / sizeof(headings[0]); i++) {
            if (strncasecmp(at, headings[i], strlen(headings[i])) == 0) {
                return at;
            }
        }
    }
    return "";
}

const char *requisites_words(const section_spec_t *spec)
{
    const char *words = or_empty(spec->prerequisites);
    return words[0] != '\0' ? words : headed_part(or_empty(spec->description));
}

/* A text that is an expression already keeps the meaning that it has always had. */
static demand_t read_text(scratch_t *scratch, const char *text, const char *course)
{
    if (text[0] == '\0' || requisite_is_expression(text)) {
        return (demand_t){text, "", false};
    }
    return sentence_read(scratch, text, or_empty(course));
}

static demand_t demand_of(scratch_t *scratch, const section_spec_t *spec)
{
    demand_t first = read_text(scratch, requisites_words(spec), spec->course);
    demand_t with = read_text(scratch, or_empty(spec->corequisites), spec->course);
    const char *alongside = sentence_join(scratch, with.before, "and", with.concurrent);
    if (alongside[0] != '\0' && first.concurrent[0] != '\0') {
        /* The user's own expression may end in a full stop, or spell `or` in another way. */
        int length = (int)strlen(alongside) - (alongside[strlen(alongside) - 1] == '.');
        alongside = scratch_format(scratch, "(%.*s)", length, alongside);
    }
    return (demand_t){first.before, sentence_join(scratch, alongside, "and", first.concurrent),
                      first.partial || with.partial};
}

/* Nothing is stored for a text that is its own expression, so such a term stays in format 1. */
static const char *to_store(const char *expression, const char *text)
{
    return is_same(expression, text) || !requisite_is_expression(expression) ? "" : expression;
}

/* Whether a stored expression says something other than the words do, as one by staff may. */
static bool overrules(const char *expression, const char *demanded)
{
    return or_empty(expression)[0] != '\0' && !is_same(expression, demanded);
}

void requisites_derive(scratch_t *scratch, section_spec_t *spec, const section_spec_t *old)
{
    bool words_changed = !is_same(requisites_words(spec), requisites_words(old));
    bool corequisites_changed = !is_same(spec->corequisites, old->corequisites);
    if (!words_changed && !corequisites_changed) {
        return;
    }
    demand_t demand = demand_of(scratch, spec);
    demand_t was = demand_of(scratch, old);
    if (words_changed && is_same(spec->prerequisites_expression, old->prerequisites_expression) &&
        !overrules(old->prerequisites_expression, was.before)) {
        spec->prerequisites_expression = to_store(demand.before, spec->prerequisites);
    }
    if ((corequisites_changed || !is_same(demand.concurrent, was.concurrent)) &&
        is_same(spec->corequisites_expression, old->corequisites_expression) &&
        !overrules(old->corequisites_expression, was.concurrent)) {
        spec->corequisites_expression = to_store(demand.concurrent, spec->corequisites);
    }
}

coverage_t requisites_coverage(scratch_t *scratch, const section_spec_t *spec)
{
    if (requisites_words(spec)[0] == '\0' && or_empty(spec->corequisites)[0] == '\0') {
        return COVERAGE_NO_TEXT;
    }
    demand_t demand = demand_of(scratch, spec);
    if (overrules(spec->prerequisites_expression, demand.before) ||
        overrules(spec->corequisites_expression, demand.concurrent)) {
        return COVERAGE_OVERRULED;
    }
    bool before = requisite_is_expression(section_prerequisites(spec));
    bool concurrent = requisite_is_expression(section_corequisites(spec));
    if (!before && !concurrent) {
        return COVERAGE_NONE;
    }
    bool lacks =
        (!before && demand.before[0] != '\0') || (!concurrent && demand.concurrent[0] != '\0');
    return demand.partial || lacks ? COVERAGE_PART : COVERAGE_WHOLE;
}

bool requisites_are_alike(const section_spec_t *a, const section_spec_t *b)
{
    return is_same(a->course, b->course) && is_same(a->prerequisites, b->prerequisites) &&
           is_same(a->description, b->description) && is_same(a->corequisites, b->corequisites) &&
           is_same(a->prerequisites_expression, b->prerequisites_expression) &&
           is_same(a->corequisites_expression, b->corequisites_expression);
}
