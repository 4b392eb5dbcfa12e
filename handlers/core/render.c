#include "handlers/core/render.h"

#include "registry/model/text.h"

void render_optional_text(mmpool_buf_t *out, const char *key, const char *text)
{
    render_text(out, key, text_is_empty(text) ? NULL : text);
}

void render_credits(mmpool_buf_t *out, const char *key, int32_t hundredths)
{
    json_put_key(out, key);
    if (hundredths == UNSET) {
        mmpool_buf_puts(out, "null");
    } else {
        json_put_hundredths(out, hundredths);
    }
}

void render_instant(mmpool_buf_t *out, const char *key, int64_t instant)
{
    json_put_key(out, key);
    json_put_instant(out, instant);
}

void render_cursor(mmpool_buf_t *out, const char *key, int64_t position)
{
    json_put_key(out, key);
    if (position < 0) {
        mmpool_buf_puts(out, "null");
        return;
    }
    mmpool_buf_putc(out, '"');
    json_put_int(out, position);
    mmpool_buf_putc(out, '"');
}

void render_record(mmpool_buf_t *out, const char *key, const record_type_t *type,
                   const void *record)
{
    render_open(out, key, '{');
    record_write_members(type, record, true, out);
    mmpool_buf_putc(out, '}');
}

void render_problems(mmpool_buf_t *out, const char *key, const problem_t *problems)
{
    render_open(out, key, '[');
    for (const problem_t *problem = problems; problem; problem = problem->next) {
        render_open(out, NULL, '{');
        if (problem->student) {
            render_text(out, "student", problem->student);
        }
        render_text(out, "code", problem->code);
        render_text(out, "detail", problem->detail);
        render_text(out, "section", problem->section);
        render_text(out, "other", problem->other);
        if (problem->message) {
            message_write(problem->message, out);
        }
        bool queue_is_full =
            problem->message && problem->message->id == MESSAGE_SECTION_FULL_QUEUE_TOO;
        if ((problem->rule & RULES_SEATS) && !problem->student && !queue_is_full) {
            render_bool(out, "can_wait", true);
        }
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

void render_seats(mmpool_buf_t *out, const section_t *section)
{
    mmpool_buf_puts(out, ",\"enrolled\":");
    json_put_int(out, section->enrolled);
    mmpool_buf_puts(out, ",\"waiting\":");
    json_put_int(out, section->waiting);
    mmpool_buf_puts(out, ",\"free\":");
    json_put_int(out, section_free_seats(section));
}
