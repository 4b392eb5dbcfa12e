/* Who can get in: staff and their tokens, the term's key, and everyone's codes at once. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/office/scope.h"

typedef struct {
    staff_spec_t spec; /* first, so that its members' offsets hold here too */
    const char *name;
} new_token_t;

static const field_t new_token_fields[] = {
    ARGS_FIELD(new_token_t, name, TEXT),
    ARGS_FIELD(staff_spec_t, role, TEXT),
    ARGS_LIST(staff_spec_t, "subjects", subjects, subject_count, group_type),
    ARGS_FIELD(staff_spec_t, sign_on, TEXT),
    {0},
};
static const record_type_t new_token_type = {sizeof(new_token_t), new_token_fields, false};

static int render_tokens(call_t *call, const office_order_t *order)
{
    (void)order;
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, "tokens", '[');
    for (const staff_t *holder = call->term->staff; holder; holder = holder->next) {
        render_open(out, NULL, '{');
        render_text(out, "name", holder->grant.name);
        render_instant(out, "created_at", holder->grant.time);
        render_text(out, "created_by", holder->grant.actor);
        record_write_members(&staff_type, holder->spec, true, out);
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
    new_token_t *added = args_record(call, &new_token_type);
    if (added && args_require(call, "name", added->name) == 0) {
        /* A role that is given and blank is a mistake, and must not make a registrar. */
        added->spec.role = json_object_get(call->body, "role") ? added->spec.role : NULL;
        staff_submit(call,
                     (office_order_t){.action = &office_add_token,
                                      .name = added->name,
                                      .new_member = &added->spec},
                     (staff_reply_t){.render = render_added, .creates = true});
    }
}

void admin_revoke_token(call_t *call)
{
    office_order_t order = {.action = &office_revoke_token, .name = call->params[0]};
    staff_submit(call, order, (staff_reply_t){.render = render_tokens});
}

void admin_replace_key(call_t *call)
{
    staff_submit(call, (office_order_t){.action = &office_replace_key}, (staff_reply_t){0});
}

static int render_codes(call_t *call, const office_order_t *order)
{
    render_int(&call->request->reply, "count", (int64_t)order->code_count);
    render_text(&call->request->reply, "codes", order->codes);
    return 0;
}

void admin_reissue_codes(call_t *call)
{
    staff_submit(call, (office_order_t){.action = &office_reissue_codes},
                 (staff_reply_t){.render = render_codes});
}

static void render_routes(call_t *call)
{
    static const char *const methods[] = {"GET", "POST", "PUT", "PATCH", "DELETE"}; /* by bit */
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, "routes", '[');
    for (const route_t *route = call->worker->app->routes->api; route->path; route++) {
        if (route_admits(route, call->identity.role)) {
            const char *text = mmpool_printf(call->request->pool, "%s %s",
                                             methods[__builtin_ctz(route->method)], route->path);
            out->failed |= !text;
            json_put_comma(out);
            json_put_string(out, text);
        }
    }
    mmpool_buf_putc(out, ']');
}

void admin_show_self(call_t *call)
{
    const term_t *term = call->term;
    const staff_t *member = term_staff(term, call->identity.subject);
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "name", member->grant.name);
    record_write_members(&staff_type, member->spec, true, out);
    render_routes(call);
    if (call_is_scoped(call)) {
        render_open(out, "sections", '[');
        for (size_t i = 0; i < term->catalog_count; i++) {
            if (scope_covers(member, term->catalog[i]->spec)) {
                json_put_comma(out);
                json_put_string(out, term->catalog[i]->id);
            }
        }
        mmpool_buf_putc(out, ']');
    }
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}
