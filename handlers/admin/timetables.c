/* A registrar acting for a student: enrolling, dropping, withdrawing and waiting. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/routes.h"

typedef struct {
    change_t change;
    bool dry_run, any_lab;
    const group_t *overrides; /* rules' names */
    size_t override_count;
    const char *reason;
    authority_t authority;
} act_t;

static const field_t act_fields[] = {
    ARGS_LIST(act_t, "overrides", overrides, override_count, group_type),
    ARGS_FIELD(act_t, reason, TEXT),
    ARGS_LIST(act_t, "add", change.add, change.add_count, pick_type),
    ARGS_LIST(act_t, "drop", change.drop, change.drop_count, pick_type),
    ARGS_FIELD(act_t, dry_run, FLAG),
    ARGS_FIELD(act_t, any_lab, FLAG),
    {0},
};
static const record_type_t act_type = {.size = sizeof(act_t), .fields = act_fields};

static int read_authority(call_t *call, act_t *act)
{
    act->authority.reason = act->reason;
    for (size_t i = 0; i < act->override_count; i++) {
        const char *name = act->overrides[i].name;
        rule_t rule = name ? rule_named(name) : RULE_NONE;
        if (rule == RULE_NONE) {
            return call_invalid(call,
                                "\"overrides\" must list rules' codes, such as section_full.");
        }
        act->authority.overrides |= rule;
    }
    return act->override_count == 0 ? 0 : args_require(call, "reason", act->reason);
}

/* A dry run that the body asks for is answered with the unchanged file, as a student's is. */
static void submit_act(call_t *call, const office_action_t *action)
{
    act_t *act = args_record(call, &act_type);
    if (act && act->any_lab && action != &office_join_waitlist) {
        call_invalid(call, "\"any_lab\" is only for joining a waitlist.");
    } else if (act && read_authority(call, act) == 0) {
        office_order_t order = {.action = action,
                                .dry_run = act->dry_run,
                                .student = call->params[0],
                                .change = &act->change,
                                .any_lab = act->any_lab,
                                .authority = &act->authority};
        staff_submit(call, order,
                     (staff_reply_t){.render = staff_render_file, .in_dry_run = act->dry_run});
    }
}

void admin_change_seats(call_t *call)
{
    submit_act(call, &office_change_seats);
}

void admin_withdraw(call_t *call)
{
    submit_act(call, &office_withdraw);
}

void admin_join_waitlist(call_t *call)
{
    submit_act(call, &office_join_waitlist);
}

void admin_leave_waitlist(call_t *call)
{
    office_order_t order = {
        .action = &office_leave_waitlist, .student = call->params[0], .section = call->params[1]};
    staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
}
