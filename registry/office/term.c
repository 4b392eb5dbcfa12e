/* The term as a whole: its settings and its tables. */
#include <strings.h>

#include "registry/import/import.h"
#include "registry/import/state.h"
#include "registry/office/actions.h"
#include "registry/rules/registrar.h"

static verdict_t edit(office_order_t *order, draft_t *draft)
{
    settings_t settings = *draft->term->settings;
    verdict_t verdict = order->patch(order->context, draft, &settings_type, &settings);
    return verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
}

/* Windows are kept in the order of their opening, and one with neither time is removed. */
static verdict_t edit_window(office_order_t *order, draft_t *draft)
{
    settings_t settings = *draft->term->settings;
    window_t *windows = MMPOOL_ARRAY(draft->pool, window_t, settings.window_count + 1);
    if (!windows) {
        return VERDICT_FAILED;
    }
    window_t edited = {.group = order->name};
    size_t count = 0;
    for (size_t i = 0; i < settings.window_count; i++) {
        if (strcasecmp(settings.windows[i].group, edited.group) == 0) {
            edited = settings.windows[i];
        } else {
            windows[count++] = settings.windows[i];
        }
    }
    verdict_t verdict = order->patch(order->context, draft, &window_type, &edited);
    if (edited.opens_at || edited.closes_at) {
        size_t at = count++;
        for (; at > 0 && windows[at - 1].opens_at > edited.opens_at; at--) {
            windows[at] = windows[at - 1];
        }
        windows[at] = edited;
    }
    settings.windows = windows;
    settings.window_count = count;
    return verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
}

static verdict_t turn_switch(office_order_t *order, draft_t *draft)
{
    settings_t settings = *draft->term->settings;
    settings.open = order->action == &office_open_term;
    return settings_put(draft, &settings);
}

/* An import's warnings are all in its report. */
static verdict_t review_import(import_t *import, draft_t *draft)
{
    warnings_t warnings = {.term = draft->term, .now = draft->now, .pool = draft->pool};
    if (term_link(draft->term) < 0) {
        return VERDICT_FAILED;
    }
    if (import->options.table == TABLE_COMPLETED) {
        warn_of_unqualified(&warnings, NULL);
    } else if (import->options.table == TABLE_SECTIONS) {
        warn_of_conditions(&warnings);
    }
    for (const warning_t *warning = warnings.first; warning; warning = warning->next) {
        if (warning->remedy) {
            report_warn(import_report(import), "%s; use 'millennium %s'", warning->text,
                        warning->remedy);
        } else {
            report_warn(import_report(import), "%s", warning->text);
        }
    }
    return warnings.failed ? VERDICT_FAILED : VERDICT_DONE;
}

static verdict_t import_table(office_order_t *order, draft_t *draft)
{
    if (!import_plan(order->import, draft->term, draft->now)) {
        return VERDICT_REFUSED;
    }
    if (!order->dry_run && order->keep_codes && order->keep_codes(order->context) < 0) {
        return VERDICT_REFUSED;
    }
    verdict_t verdict = import_apply(order->import, draft);
    return verdict == VERDICT_DONE ? review_import(order->import, draft) : verdict;
}

static void warn(const office_order_t *order, warnings_t *warnings)
{
    (void)order;
    warn_of_term(warnings);
    warn_of_conditions(warnings);
}

const office_action_t office_edit_term = {.decide = edit, .warn = warn};
const office_action_t office_edit_window = {.decide = edit_window, .warn = warn};
const office_action_t office_open_term = {.decide = turn_switch, .warn = warn};
const office_action_t office_close_term = {.decide = turn_switch};
const office_action_t office_import = {.decide = import_table};
