#include "registry/import/requisites/derive.h"
#include "registry/model/text.h"
#include "registry/office/actions.h"
#include "registry/office/scope.h"
#include "registry/rules/registrar.h"

static verdict_t put_patched(const office_order_t *order, draft_t *draft, section_spec_t spec)
{
    const section_spec_t old = spec;
    scratch_t scratch = {.pool = draft->pool};
    verdict_t verdict = office_patch(order, draft, &section_type, &spec, &spec.id);
    if (verdict == VERDICT_DONE) {
        requisites_derive(&scratch, &spec, &old);
        verdict = scratch.exhausted ? VERDICT_FAILED : verdict;
    }
    if (verdict == VERDICT_DONE && order->by) {
        verdict = scope_check_edit(draft, term_staff(draft->term, order->by), &spec);
    }
    return verdict == VERDICT_DONE ? section_put(draft, &spec) : verdict;
}

static verdict_t add(office_order_t *order, draft_t *draft)
{
    if (term_section(draft->term, order->section)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "There is already a section %s.", order->section);
    }
    section_spec_t spec;
    record_blank(&section_type, &spec);
    spec.id = order->section;
    return put_patched(order, draft, spec);
}

static verdict_t edit(office_order_t *order, draft_t *draft)
{
    section_t *section;
    verdict_t verdict = draft_section(draft, order->section, &section);
    return verdict == VERDICT_DONE ? put_patched(order, draft, *section->spec) : verdict;
}

static verdict_t cancel(office_order_t *order, draft_t *draft)
{
    return section_cancel(draft, order->section, order->reason);
}

static void warn(const office_order_t *order, warnings_t *warnings)
{
    const section_t *section = term_section(warnings->term, order->section);
    if (section) {
        warn_of_section(warnings, section);
        warn_of_section_conditions(warnings, section);
    }
}

static void warn_of_orphans(const office_order_t *order, warnings_t *warnings)
{
    const term_t *term = warnings->term;
    const section_t *cancelled = index_find(&term->sections, order->section);
    for (size_t i = 0; cancelled && cancelled->missed && i < term->catalog_count; i++) {
        if (term->catalog[i]->conditions->orphaned &&
            text_same_course(term->catalog[i]->spec->course, cancelled->spec->course)) {
            warn_of_section_conditions(warnings, term->catalog[i]);
        }
    }
}

const office_action_t office_add_section = {.decide = add, .warn = warn};
const office_action_t office_edit_section = {.decide = edit, .warn = warn, .warns_once = true};
const office_action_t office_cancel_section = {.decide = cancel, .warn = warn_of_orphans};
