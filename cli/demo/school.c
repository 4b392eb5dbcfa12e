#include "cli/demo/school.h"

#include "cli/commands.h"
#include "registry/model/calendar.h"
#include "registry/rules/registrar.h"

#define HOUR_MS INT64_C(3600000)

/* Seniors began five days ago, and each later year a day after. Classes start on a Monday soon. */
static verdict_t open_term(school_t *school)
{
    int32_t today = (int32_t)(school->now / DAY_MS);
    school->first_day = today + 14 - calendar_weekday(today);

    window_t windows[SCHOOL_YEARS];
    for (int year = 0; year < SCHOOL_YEARS; year++) {
        school->opens_at[year] = (today - 2 - year) * DAY_MS + 9 * HOUR_MS;
        windows[year] = (window_t){school_year_groups[year], school->opens_at[year], 0};
    }
    settings_t settings = *school->draft->term->settings;
    settings.open = true;
    settings.opens_at = school->opens_at[0];
    settings.closes_at = (school->first_day + 11) * DAY_MS + 17 * HOUR_MS;
    settings.drop_deadline = settings.closes_at + 21 * DAY_MS;
    settings.first_day = school->first_day;
    settings.last_day = school->first_day + SCHOOL_WEEKS * 7 - 3;
    settings.max_credits = 1800;
    settings.windows = windows;
    settings.window_count = SCHOOL_YEARS;
    settings.count_in_progress = true;
    settings.refuse_retakes = true;
    settings.add_days = 10;
    settings.drop_days = 21;
    settings.withdraw_deadline = (settings.last_day - 7) * DAY_MS;
    settings.blocks = &(block_spec_t){"Humanities", 1, 2};
    settings.block_count = 1;
    settings.holidays = &(holiday_t){school->first_day + 38, school->first_day + 39};
    settings.holiday_count = 1;
    return settings_put(school->draft, &settings);
}

static verdict_t found_term(school_t *school)
{
    verdict_t verdict = term_found(school->draft, "Millennium Science School", "UTC", NULL);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    access_new_token(school->demo->token);
    return registrar_add(school->draft, FIRST_REGISTRAR, school->demo->token);
}

verdict_t school_found(draft_t *draft, void *demo)
{
    static verdict_t (*const steps[])(school_t *) = {
        found_term,          open_term,       school_add_sections, school_add_conditions,
        school_add_students, school_register, school_make_work,
    };
    school_t school = {.draft = draft, .demo = demo, .now = draft->now, .random = 1};
    draft->now -= 7 * DAY_MS;
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < COUNT_OF(steps) && verdict == VERDICT_DONE; i++) {
        verdict = steps[i](&school);
        if (verdict == VERDICT_DONE) {
            verdict = draft_promote(draft);
        }
    }
    return verdict;
}
