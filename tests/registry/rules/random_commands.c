#include "tests/registry/rules/random_commands.h"

#include "registry/model/field.h"
#include "registry/rules/consent.h"
#include "registry/rules/recheck.h"
#include "tests/registry/rules/school.h"

#define STUDENTS 24
#define SECTIONS 16
#define MINUTE 60000
#define FIRST_MONDAY 20829
#define ONE_OF(...)                                                                                \
    ((const char *[]){                                                                             \
        __VA_ARGS__})[random_below(sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

static uint64_t generator;

unsigned random_below(unsigned limit)
{
    generator = generator * 6364136223846793005U + 1442695040888963407U;
    return limit ? (unsigned)(generator >> 33) % limit : 0;
}

static const char *any_student(void)
{
    return mmpool_printf(draft.pool, "s%u", 1 + random_below(STUDENTS));
}

static const char *section_id(unsigned number)
{
    return mmpool_printf(draft.pool, "X%u", number % SECTIONS);
}

static int64_t soon_or_never(void)
{
    return random_below(4) ? 0 : draft.now + (int64_t)random_below(200) * MINUTE;
}

/* Often keeps all but one of the old fields, since a field whose traits claim too narrow a reach
 * shows only when no other changes with it. */
static void narrow_edit(const record_type_t *type, void *record, const void *old)
{
    unsigned count = 0;
    while (type->fields[count].name) {
        count++;
    }
    if (!old || random_below(3) == 0) {
        return;
    }
    unsigned changed = random_below(count);
    for (unsigned i = 0; i < count && field_equal(&type->fields[changed], record, old); i++) {
        changed = (changed + 1) % count;
    }
    for (unsigned i = 0; i < count; i++) {
        if (i != changed) {
            field_copy(&type->fields[i], record, old);
        }
    }
}

static void add_conditions(section_spec_t *spec, unsigned number)
{
    spec->allow = random_below(12) ? "" : ONE_OF("a", "a or b", "a and b");
    spec->deny = random_below(20) ? "" : "b";
    spec->consent = random_below(16) == 0;
    spec->antirequisites = random_below(12) ? "" : "C5, P2";
    spec->repeatable = random_below(2);
    spec->link = number < 6 ? ONE_OF("", "", "", "x", "x", "y", "x;y") : "";
    spec->block = ONE_OF("", "", "", "K");
    spec->add_deadline = random_below(4) ? 0 : soon_or_never();
    spec->drop_deadline = random_below(3) ? 0 : soon_or_never();
    spec->withdraw_deadline = random_below(8) ? 0 : draft.now + 300 * MINUTE;
    spec->waitlist_capacity = random_below(6) ? UNSET : (int32_t)random_below(3);
}

static verdict_t put_section(unsigned number)
{
    static const uint64_t weeks[] = {0, 0, WEEKS_ODD, WEEKS_EVEN, 0x0F, 0xF0};
    meeting_t meeting = {.days = 1 + (int32_t)random_below(7)};
    meeting.start = 540 + (int32_t)random_below(10) * 50;
    meeting.end = meeting.start + 50 + (int32_t)random_below(2) * 25;
    meeting.start_date = FIRST_MONDAY + (int32_t)random_below(2) * 29;
    meeting.end_date = meeting.start_date + 29 + (int32_t)random_below(2) * 30;
    meeting.weeks = weeks[random_below(6)];
    reservation_t reservation = {ONE_OF("a", "b"), 1, 0};
    reservation.until = soon_or_never();

    section_spec_t spec = {
        .id = section_id(number), .meetings = &meeting, .reservations = &reservation};
    spec.course = mmpool_printf(draft.pool, "C%u", number / 2 + (random_below(12) == 0));
    spec.title = ONE_OF("", "", "Retitled");
    spec.credits = 100 + (int32_t)random_below(3) * 100;
    spec.max_credits = random_below(4) ? UNSET : 400;
    spec.capacity = (int32_t)random_below(5);
    add_conditions(&spec, number);
    spec.component = (number < 4 && number % 2) != (random_below(12) == 0) ? "lab" : "";
    spec.prerequisites = ONE_OF("", "", "", "", "P1", "P1 >= B or P2");
    spec.corequisites = random_below(10) ? "" : "C3 or P2";
    spec.crosslist = ONE_OF("", "", "", "", "", "one", "X9");
    spec.meeting_count = random_below(5) > 0;
    spec.reservation_count = random_below(4) == 0;
    const section_t *old = term_section(draft.term, spec.id);
    narrow_edit(&section_type, &spec, old ? old->spec : NULL);
    return section_put(&draft, &spec);
}

static verdict_t put_student(const char *id)
{
    static const group_t groups[] = {{"a"}, {"b"}};
    student_spec_t spec = {.id = id, .groups = groups + random_below(2)};
    spec.group_count = random_below(spec.groups == groups ? 3 : 2);
    spec.max_credits = random_below(2) ? UNSET : 600;
    spec.opens_at = soon_or_never();
    spec.hold = random_below(8) ? "" : "Fees";
    spec.named_holds = &(hold_t){"dean", ONE_OF("Late", "Absent")};
    spec.named_hold_count = random_below(16) == 0;
    return student_put(&draft, &spec);
}

static verdict_t put_settings(void)
{
    settings_t settings = *draft.term->settings;
    window_t window = {"b", soon_or_never(), 0};
    settings.open = random_below(12) > 0;
    settings.first_day = FIRST_MONDAY;
    settings.max_credits = 800 + (int32_t)random_below(4) * 100;
    settings.max_waitlists = 2 + (int32_t)random_below(3);
    settings.windows = &window;
    settings.window_count = 1;
    block_spec_t block = {"k", 1, 1 + (int32_t)random_below(2)};
    holiday_t holiday = {FIRST_MONDAY, FIRST_MONDAY + (int32_t)random_below(9)};
    settings.count_in_progress = random_below(2);
    settings.refuse_retakes = random_below(2);
    settings.add_days = random_below(12) ? UNSET : (int32_t)random_below(40);
    settings.drop_days = random_below(12) ? UNSET : (int32_t)random_below(40);
    settings.blocks = &block;
    settings.block_count = random_below(4) > 0;
    settings.holidays = &holiday;
    settings.holiday_count = random_below(2);
    narrow_edit(&settings_type, &settings, draft.term->catalog_count ? draft.term->settings : NULL);
    return settings_put(&draft, &settings);
}

static const change_t *any_change(const char *id, bool may_drop)
{
    const student_t *student = term_student(draft.term, id);
    unsigned number = random_below(SECTIONS);
    mmpool_buf_t text;
    mmpool_buf_init(&text, draft.pool);
    if (!may_drop || random_below(4)) {
        bool pair = number < 4 || random_below(6) == 0;
        mmpool_buf_printf(&text, "%s %s", section_id(number),
                          pair ? section_id(number < 4 ? number ^ 1 : number + 3) : "");
    }
    const enrollment_t *held = student && may_drop ? TAILQ_FIRST(&student->enrollments) : NULL;
    for (; held; held = TAILQ_NEXT(held, of_student)) {
        if (random_below(3) == 0) {
            mmpool_buf_printf(&text, " -%s", held->section->id);
        }
    }
    return change_of(mmpool_buf_string(&text));
}

static verdict_t rarer_student_command(const char *id)
{
    const char *section = section_id(random_below(SECTIONS));
    const student_t *student = term_student(draft.term, id);
    const enrollment_t *held = student ? TAILQ_FIRST(&student->enrollments) : NULL;
    change_t leave = {.drop = &(pick_t){held ? held->section->id : section, UNSET},
                      .drop_count = 1};
    switch (random_below(8)) {
    case 0:
    case 1:
        return consent_ask(&draft, id, section, ONE_OF("", "Please"));
    case 2:
        return consent_retract(&draft, id, section);
    case 3:
    case 4:
        return change_withdraw(&draft, id, &leave, NULL);
    default:
        return waitlist_join_any_lab(&draft, id, change_of(section_id(random_below(4))), NULL);
    }
}

static verdict_t student_command(const char *id)
{
    unsigned roll = random_below(20);
    if (term_lottery_pending(draft.term) && roll < 15) {
        choice_t choices[3];
        for (size_t i = 0; i < 3; i++) {
            choices[i] = (choice_t){*any_change(id, false), random_below(3) ? UNSET : 1};
        }
        int32_t most = random_below(3) ? UNSET : 1;
        return lottery_rank(&draft, id, &(ballot_t){choices, random_below(4), most, UNSET});
    }
    if (random_below(6) == 0) {
        return rarer_student_command(id);
    }
    if (roll < 9) {
        return change_make(&draft, id, any_change(id, true), NULL);
    }
    if (roll < 17) {
        return waitlist_join(&draft, id, any_change(id, true), NULL);
    }
    if (roll == 17) {
        return waitlist_leave(&draft, id, section_id(random_below(SECTIONS)));
    }
    return roll == 18 ? cart_save(&draft, id, any_change(id, true))
                      : notices_mark_read(&draft, id, draft.term->seq);
}

static verdict_t any_lottery(const char *section)
{
    lottery_spec_t spec = {.closes_at = draft.now + 100 * MINUTE,
                           .max_choices = UNSET,
                           .priority = &(group_t){"a"},
                           .priority_count = 1,
                           .sections = &(group_t){section}};
    spec.section_count = random_below(4) == 0;
    spec.fill = random_below(3) == 0;
    return lottery_schedule(&draft, &spec);
}

static verdict_t rare_command(const char *id, const char *section)
{
    switch (random_below(8)) {
    case 0:
        return section_cancel(&draft, section, "Too few");
    case 1:
        return student_cancel(&draft, id, NULL);
    case 2:
        return any_lottery(section);
    case 3:
        return lottery_cancel(&draft);
    case 4:
        return lottery_draw(&draft, NULL);
    case 5:
        return student_sign_out(&draft, id);
    case 6:
        return recheck_drop(&draft);
    default:
        return student_set_code(&draft, id, "CODE");
    }
}

static verdict_t registrar_command(const char *id)
{
    unsigned roll = random_below(40);
    unsigned number = random_below(SECTIONS);
    rule_t rule = (rule_t)(1 << random_below(RULE_COUNT));
    const student_t *student = term_student(draft.term, id);
    if (student && student->requests && roll % 4 == 0) {
        return consent_answer(&draft, id, student->requests->section->id, random_below(2), NULL);
    }
    if (roll < 8) {
        return put_section(number);
    }
    if (roll < 16) {
        return put_student(id);
    }
    if (roll < 20) {
        return put_settings();
    }
    if (roll < 24) {
        return student_complete(&draft, id, ONE_OF("P1", "P1", "P2", "P2", "C7"),
                                ONE_OF("A", "C", "F", "IP"));
    }
    if (roll < 26) {
        return override_grant(&draft, id, section_id(number), rule_name(rule), "Asked nicely");
    }
    if (roll < 30) {
        return change_make(&draft, id, any_change(id, true), &(authority_t){rule, "Dean", false});
    }
    if (roll < 38 && student && student->overrides) {
        const override_t *oldest = student->overrides;
        return override_revoke(&draft, id, oldest->section->id, oldest->grant.name);
    }
    return roll < 38 ? VERDICT_DONE : rare_command(id, section_id(number));
}

const char *random_command(void)
{
    const char *id = any_student();
    return random_below(6) ? RUN(ACTOR_STUDENT, student_command(id))
                           : RUN(REGISTRAR, registrar_command(id));
}

void random_school(uint64_t seed)
{
    generator = seed;
    /* The term's id decides the lotteries' seeds, so a random one would make each run differ. */
    event_t created = {.kind = EVENT_TERM_CREATED, .name = "repeatable"};
    assert_ok(RUN(REGISTRAR, draft_emit(&draft, created)));
    assert_ok(RUN(REGISTRAR, put_settings()));
    for (unsigned i = 0; i < SECTIONS; i++) {
        assert_ok(RUN(REGISTRAR, put_section(i)));
    }
    for (unsigned i = 1; i <= STUDENTS; i++) {
        assert_ok(RUN(REGISTRAR, put_student(mmpool_printf(draft.pool, "s%u", i))));
    }
}
