#include "registry/rules/new_id.h"

#include <string.h>

#include "registry/model/text.h"

static bool is_plain(const char *id)
{
    return !id[text_plain_length(id)];
}

verdict_t new_id_check(draft_t *draft, const char *what, const char *id, bool known)
{
    if (known || is_plain(id)) {
        return VERDICT_DONE;
    }
    int plain = (int)text_plain_length(id);
    return draft_invalid(draft,
                         "The %s that begins \"%.*s\" goes on with a control character or a "
                         "direction override, which an id cannot hold.",
                         what, plain, id);
}

static bool has_course(const term_t *term, const char *course)
{
    for (size_t i = 0; i < term->sections.count; i++) {
        const section_t *section = term->sections.items[i];
        if (strcmp(section->spec->course, course) == 0) {
            return true;
        }
    }
    return false;
}

verdict_t new_id_check_section(draft_t *draft, const section_spec_t *spec)
{
    const term_t *term = draft->term;
    verdict_t verdict =
        new_id_check(draft, "section", spec->id, index_find(&term->sections, spec->id));
    if (verdict || is_plain(spec->course)) {
        return verdict;
    }
    return new_id_check(draft, "course", spec->course, has_course(term, spec->course));
}

static bool has_group(const term_t *term, const char *group)
{
    for (size_t i = 0; i < term->students.count; i++) {
        if (student_in_group(term->students.items[i], group)) {
            return true;
        }
    }
    return false;
}

verdict_t new_id_check_student(draft_t *draft, const student_spec_t *spec)
{
    const term_t *term = draft->term;
    verdict_t verdict =
        new_id_check(draft, "student", spec->id, index_find(&term->students, spec->id));
    for (size_t i = 0; i < spec->group_count && !verdict; i++) {
        const char *group = spec->groups[i].name;
        verdict = new_id_check(draft, "group", group, is_plain(group) || has_group(term, group));
    }
    return verdict;
}
