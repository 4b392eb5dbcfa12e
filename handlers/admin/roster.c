/* A section's class list and waitlist, as JSON or as a file. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"
#include "registry/files/table_writer.h"
#include "registry/import/cells/format.h"
#include "registry/office/reports.h"

static int32_t next_position(const place_t *place, int32_t last)
{
    return place->section->crosslisted != place->section ? place_position(place) : last + 1;
}

static void open_row(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, NULL, '{');
    render_text(out, "student", student->id);
    render_text(out, "name", student->spec->name);
    render_text(out, "email", student->spec->email);
}

static void render_overrides(call_t *call, const section_t *section)
{
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, "overrides", '[');
    for (size_t i = 0; i < call->term->students.count; i++) {
        const student_t *student = call->term->students.items[i];
        const override_t *override = student->cancelled ? NULL : student->overrides;
        for (; override; override = override->next) {
            if (override->section == section) {
                render_open(out, NULL, '{');
                render_text(out, "student", student->id);
                render_text(out, "rule", override->grant.name);
                render_text(out, "actor", override->grant.actor);
                render_instant(out, "time", override->grant.time);
                mmpool_buf_putc(out, '}');
            }
        }
    }
    mmpool_buf_putc(out, ']');
}

static void render_withdrawal(void *out, const student_t *student, const mark_t *mark)
{
    open_row(out, student);
    render_credits(out, "credits", (int32_t)mark->event.number);
    render_instant(out, "since", mark->event.time);
    mmpool_buf_putc(out, '}');
}

static void send_json(call_t *call, const section_t *section)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "section", section->id);
    render_open(out, "enrolled", '[');
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        open_row(out, enrollment->student);
        render_credits(out, "credits", enrollment->credits);
        render_instant(out, "since", enrollment->time);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');

    render_open(out, "withdrawn", '[');
    (void)office_list_withdrawals(call->term, section, render_withdrawal, out);
    mmpool_buf_putc(out, ']');

    render_open(out, "waitlist", '[');
    int32_t position = 0;
    const place_t *place;
    TAILQ_FOREACH (place, &section->queue, of_section) {
        position = next_position(place, position);
        open_row(out, place->waiter->student);
        profile_render_place(out, place, position,
                             staff_redact(call, profile_judge_waiter(call, place->waiter)));
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    if (call->identity.role != ROLE_INSTRUCTOR) {
        render_overrides(call, section);
    }
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static void put_row(table_writer_t *writer, const student_t *student, const char *status,
                    const char *credits, const char *position)
{
    const char *cells[] = {student->id, student->spec->name, student->spec->email, status, credits,
                           position};
    table_writer_row(writer, cells, sizeof cells / sizeof *cells);
}

static void put_withdrawal(void *writer, const student_t *student, const mark_t *mark)
{
    (void)mark;
    put_row(writer, student, "W", NULL, NULL);
}

static void send_file(call_t *call, const section_t *section, table_writer_format_t format)
{
    request_t *request = call->request;
    static const char *const header[] = {"student", "name",    "email",
                                         "status",  "credits", "position"};
    scratch_t scratch = {.pool = request->pool};
    table_writer_t writer;
    table_writer_init(&writer, request->pool, format);
    writer.numeric = 1 << 4 | 1 << 5;
    table_writer_row(&writer, header, sizeof header / sizeof *header);
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        put_row(&writer, enrollment->student, "enrolled",
                format_hundredths(&scratch, enrollment->credits), NULL);
    }
    (void)office_list_withdrawals(call->term, section, put_withdrawal, &writer);
    int32_t position = 0;
    const place_t *place;
    TAILQ_FOREACH (place, &section->queue, of_section) {
        position = next_position(place, position);
        put_row(&writer, place->waiter->student, "waiting", NULL,
                scratch_format(&scratch, "%d", position));
    }
    size_t size;
    const char *bytes = table_writer_finish(&writer, "roster", &size);
    if (!bytes || scratch.exhausted) {
        reply_out_of_memory(request);
        return;
    }
    bool xlsx = format == TABLE_WRITER_XLSX;
    reply_header(request, "Content-Disposition",
                 xlsx ? "attachment; filename=\"roster.xlsx\""
                      : "attachment; filename=\"roster.csv\"");
    mmpool_buf_append(&request->reply, bytes, size);
    reply_send(request, 200,
               xlsx ? "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
                    : "text/csv; charset=utf-8");
}

void admin_roster(call_t *call)
{
    const char *format = args_text(call, "format");
    const section_t *section = call_section(call);
    if (!section) {
        return;
    }
    if (!format) {
        send_json(call, section);
    } else if (table_writer_format_named(format) == TABLE_WRITER_FORMAT_COUNT) {
        call_invalid(call, "format must be csv, plain or xlsx.");
    } else {
        send_file(call, section, table_writer_format_named(format));
    }
}
