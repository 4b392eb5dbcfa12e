/* What the pages and other programs need to know of the rules, so that they keep no list. */
#include "handlers/core/compress.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"

void rules_list(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_open(out, "rules", '[');
    for (const rule_info_t *rule = rule_table; rule < rule_table + RULE_COUNT; rule++) {
        render_open(out, NULL, '{');
        render_text(out, "code", rule->code);
        render_text(out, "title", rule->title);
        render_text(out, "advice", message_key(rule->advice));
        render_bool(out, "can_wait", rule->bit & RULES_SEATS);
        render_bool(out, "binds_staff", !(rule->bit & RULES_TIMING));
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_puts(out, "]}");
    compress_send(call);
}

void rules_messages(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    message_write_wording(out);
    mmpool_buf_putc(out, '}');
    compress_send(call);
}
