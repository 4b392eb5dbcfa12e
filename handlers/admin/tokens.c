/* Registrars' named tokens. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"

typedef struct {
    const char *name;
} new_token_t;

static const field_t new_token_fields[] = {ARGS_FIELD(new_token_t, name, TEXT), {0}};
static const record_type_t new_token_type = {sizeof(new_token_t), new_token_fields, false};

static int render_tokens(call_t *call, const office_order_t *order)
{
    (void)order;
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, "tokens", '[');
    for (const registrar_t *holder = call->term->registrars; holder; holder = holder->next) {
        render_open(out, NULL, '{');
        render_text(out, "name", holder->grant.name);
        render_instant(out, "created_at", holder->grant.time);
        render_text(out, "created_by", holder->grant.actor);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    return 0;
}

void admin_list_tokens(call_t *call)
{
    mmpool_buf_putc(&call->request->reply, '{');
    render_tokens(call, NULL);
    mmpool_buf_putc(&call->request->reply, '}');
    call_send(call, 200);
}

static int render_added(call_t *call, const office_order_t *order)
{
    render_text(&call->request->reply, "name", order->name);
    render_text(&call->request->reply, "token", order->credential);
    return 0;
}

void admin_add_token(call_t *call)
{
    const new_token_t *added = args_record(call, &new_token_type);
    if (added && args_require(call, "name", added->name) == 0) {
        staff_submit(call, (office_order_t){.action = &office_add_token, .name = added->name},
                     (staff_reply_t){.render = render_added, .creates = true});
    }
}

void admin_revoke_token(call_t *call)
{
    office_order_t order = {.action = &office_revoke_token, .name = call->params[0]};
    staff_submit(call, order, (staff_reply_t){.render = render_tokens});
}
