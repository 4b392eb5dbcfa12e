#include "cli/advice.h"

#include <stdio.h>

#include "cli/cli.h"
#include "cli/output.h"
#include "registry/model/calendar.h"
#include "registry/rules/meetings.h"

char *advice_state(const term_t *term, char text[ADVICE_STATE_SIZE])
{
    const settings_t *settings = term->settings;
    int64_t now = calendar_now();
    const char *state = "open";
    int64_t instant = 0;
    if (!settings->open) {
        state = "closed";
    } else if (settings->opens_at > now) {
        state = "open from ";
        instant = settings->opens_at;
    } else if (settings->closes_at) {
        state = settings->closes_at > now ? "open until " : "over since ";
        instant = settings->closes_at;
    }
    char when[CALENDAR_TEXT_SIZE];
    (void)snprintf(text, ADVICE_STATE_SIZE, "%s%s%s", state,
                   instant ? calendar_format_local(settings->timezone, instant, when) : "",
                   settings->open && settings->window_count ? " (some groups have their own times)"
                                                            : "");
    return text;
}

static bool has_members(const term_t *term, const char *group)
{
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (!student->cancelled && student_in_group(student, group)) {
            return true;
        }
    }
    return false;
}

static void advise_on_group(const term_t *term, const char *group)
{
    if (term->students.count > 0 && !has_members(term, group)) {
        cli_note("warning: no student is in the group '%s'", group);
    }
}

static void advise_on_windows(const term_t *term, int64_t now)
{
    const settings_t *settings = term->settings;
    bool some_open_later = false;
    for (size_t i = 0; i < settings->window_count; i++) {
        advise_on_group(term, settings->windows[i].group);
        some_open_later |= settings->windows[i].opens_at > now;
    }
    if (some_open_later && !settings->opens_at) {
        cli_note("warning: students outside these groups need not wait, since the term has no "
                 "opening time; set one with 'millennium term set opens_at=TIME'");
    }
}

static void advise_on_lottery(const term_t *term)
{
    const lottery_spec_t *spec = term->lottery.spec;
    for (size_t i = 0; i < spec->priority_count; i++) {
        advise_on_group(term, spec->priority[i].name);
    }
    if (!term->settings->open) {
        cli_note("the lottery runs although the term is closed, but its waitlists will not move "
                 "until 'millennium open'");
    }
    if (!spec->closes_at) {
        cli_note("the lottery has no closing time, so it waits for 'millennium lottery draw'");
    }
}

static void advise_on_crosslists(const term_t *term)
{
    const section_t *example = NULL;
    size_t count = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        if (section->spec->crosslist[0] && section->crosslisted == section) {
            example = example ? example : section;
            count++;
        }
    }
    if (example) {
        cli_note("warning: %zu crosslist%s, such as that of section %s, matched no other section's "
                 "id or crosslist, so those seats are not shared",
                 count, plural(count), example->id);
    }
}

/* Whether two meetings with week lists disagree on which week is the first. */
static bool week_numbers_differ(const term_t *term)
{
    int32_t seen = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_spec_t *spec = term->catalog[i]->spec;
        for (size_t j = 0; j < spec->meeting_count; j++) {
            const meeting_t *meeting = &spec->meetings[j];
            int32_t first =
                meeting->weeks ? meeting_week_one(meeting, term->settings->first_day) : 0;
            if (first && seen && first != seen) {
                return true;
            }
            seen = first ? first : seen;
        }
    }
    return false;
}

static void advise_on_open_term(const term_t *term, int64_t now)
{
    const settings_t *settings = term->settings;
    if (term->catalog_count == 0) {
        cli_note("warning: there are no sections; add some with 'millennium import sections FILE'");
    }
    advise_on_crosslists(term);
    if (week_numbers_differ(term)) {
        cli_note("warning: sections count their weeks from different start dates; to number them "
                 "alike, use 'millennium term set first_day=DATE'");
    }
    if (term->students.count == 0) {
        cli_note("warning: there are no students; add some with 'millennium import students FILE'");
    }
    if (settings->closes_at && settings->closes_at <= now) {
        cli_note("warning: the closing time has passed; 'millennium term set closes_at=' lifts it");
    }
}

void advise(const term_t *term)
{
    const settings_t *settings = term->settings;
    int64_t now = calendar_now();
    if (settings->open) {
        advise_on_open_term(term, now);
    } else if (settings->opens_at || settings->closes_at > now || settings->window_count) {
        cli_note("warning: the term is closed, and its times do nothing until 'millennium open'");
    }
    advise_on_windows(term, now);
    if (term_lottery_pending(term)) {
        advise_on_lottery(term);
    }
}
