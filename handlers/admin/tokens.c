/* Registrars' named tokens. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/rules/registrar.h"

typedef struct {
    const char *name;
    char token[ACCESS_TOKEN_SIZE];
} new_token_t;

static const field_t new_token_fields[] = {ARGS_FIELD(new_token_t, name, TEXT), {0}};
static const record_type_t new_token_type = {sizeof(new_token_t), new_token_fields, false};

void admin_list_tokens(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"tokens\":[");
    for (const registrar_t *holder = call->term->registrars; holder; holder = holder->next) {
        render_open(out, NULL, '{');
        render_text(out, "name", holder->grant.name);
        render_instant(out, "created_at", holder->grant.time);
        render_text(out, "created_by", holder->grant.actor);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_puts(out, "]}");
    call_send(call, 200);
}

static void answer_added(call_t *call)
{
    const new_token_t *added = call->data;
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "name", added->name);
    render_text(out, "token", added->token);
    mmpool_buf_putc(out, '}');
    call_send(call, 201);
}

static verdict_t decide_add(call_t *call, draft_t *draft)
{
    const new_token_t *added = call->data;
    return registrar_add(draft, added->name, added->token);
}

void admin_add_token(call_t *call)
{
    new_token_t *added = args_record(call, &new_token_type);
    if (added && args_require(call, "name", added->name) == 0) {
        access_new_token(added->token);
        call_submit(call, decide_add, answer_added);
    }
}

static verdict_t decide_revoke(call_t *call, draft_t *draft)
{
    return registrar_revoke(draft, call->params[0]);
}

void admin_revoke_token(call_t *call)
{
    call_submit(call, decide_revoke, admin_list_tokens);
}
