#include "registry/office/scope.h"

#include <string.h>
#include <strings.h>

#include "registry/model/text.h"
#include "registry/search/search.h"

bool scope_is_subject(const char *subject, const char *course)
{
    char found[TEXT_ID_MAX + 1];
    search_subject_of(course, found, sizeof found);
    return *found && text_same_course(found, subject);
}

/* `instructor` is for reading, and two people may share what it says. A token's name and a
 * sign-on are each one member's. */
static bool is_named(const staff_t *member, const char *name)
{
    return strcmp(name, member->grant.name) == 0 ||
           (*name && strcasecmp(name, member->spec->sign_on) == 0);
}

bool scope_covers(const staff_t *member, const section_spec_t *spec)
{
    bool covers = !role_is_scoped(member->role);
    for (size_t i = 0; member->role == ROLE_DEPARTMENT && i < member->spec->subject_count; i++) {
        covers |= scope_is_subject(member->spec->subjects[i].name, spec->course);
    }
    for (size_t i = 0; member->role == ROLE_INSTRUCTOR && i < spec->login_count; i++) {
        covers |= is_named(member, spec->instructor_logins[i].name);
    }
    return covers;
}

verdict_t scope_check(const term_t *term, const staff_t *member, const char *id, mmpool_t *pool,
                      problem_t **problems)
{
    const section_t *section = id ? index_find(&term->sections, id) : NULL;
    if (!role_is_scoped(member->role) ||
        (id && (!section || scope_covers(member, section->spec)))) {
        return VERDICT_DONE;
    }
    return problem_add(pool, problems, VERDICT_REFUSED, (problem_t){.code = OUT_OF_SCOPE},
                       "%s is not one of your sections.", id ? id : "What this would change");
}

static bool crosslist_names(const char *crosslist, const char *id)
{
    for (const char *at = crosslist; *at; at += strspn(at, ",;|")) {
        char label[TEXT_ID_MAX + 1];
        size_t length = strcspn(at, ",;|");
        text_course_key(at, length < TEXT_ID_MAX ? length : TEXT_ID_MAX, label);
        if (text_same_course(label, id)) {
            return true;
        }
        at += length;
    }
    return false;
}

static bool changes_sharing(const term_t *term, const section_spec_t *spec)
{
    const section_t *section = term_section(term, spec->id);
    const char *crosslist = spec->crosslist ? spec->crosslist : "";
    if (section) {
        return strcmp(section->spec->crosslist, crosslist) != 0;
    }
    bool shares = *crosslist != '\0';
    for (size_t i = 0; i < term->catalog_count && !shares; i++) {
        shares = crosslist_names(term->catalog[i]->spec->crosslist, spec->id);
    }
    return shares;
}

verdict_t scope_check_edit(draft_t *draft, const staff_t *member, const section_spec_t *spec)
{
    /* A section with no proper course is left for section_put to refuse. */
    if (!role_is_scoped(member->role) || !text_is_id(spec->course)) {
        return VERDICT_DONE;
    }
    if (!scope_covers(member, spec)) {
        return draft_refuse(draft, VERDICT_REFUSED, OUT_OF_SCOPE,
                            "%s is not of one of your subjects.", spec->course);
    }
    if (changes_sharing(draft->term, spec)) {
        return draft_refuse(draft, VERDICT_REFUSED, OUT_OF_SCOPE,
                            "Only a registrar may change which sections share seats.");
    }
    return VERDICT_DONE;
}
