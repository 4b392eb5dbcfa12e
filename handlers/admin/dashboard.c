/* The figures behind the registrar's charts. */
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"

#define TIMELINE_STEPS 60
#define MIN_STEP_MS 1000
#define RANKING_SIZE 10

/* A section's score in a ranking; 0 leaves it out. */
typedef double (*score_t)(const section_t *section);

static double fullness(const section_t *section)
{
    int32_t taken = section->enrolled;
    if (taken == 0) {
        return 0;
    }
    int32_t capacity = section->spec->capacity;
    int32_t shared = capacity - section_free_seats(section);
    return (double)(shared > taken ? shared : taken) / (capacity > 0 ? capacity : 1);
}

static double queue_length(const section_t *section)
{
    return section->waiting;
}

static void render_ranking(mmpool_buf_t *out, const char *key, const term_t *term, score_t score)
{
    struct {
        const section_t *section;
        double score;
    } best[RANKING_SIZE + 1] = {0};
    for (size_t i = 0; i < term->catalog_count; i++) {
        double value = score(term->catalog[i]);
        size_t place = RANKING_SIZE;
        for (; place > 0 && value > best[place - 1].score; place--) {
            best[place] = best[place - 1];
        }
        best[place].section = term->catalog[i];
        best[place].score = value;
    }

    render_open(out, key, '[');
    for (size_t i = 0; i < RANKING_SIZE && best[i].section; i++) {
        const section_spec_t *spec = best[i].section->spec;
        render_open(out, NULL, '{');
        render_text(out, "id", spec->id);
        render_text(out, "course", spec->course);
        render_text(out, "title", spec->title);
        render_int(out, "capacity", spec->capacity);
        render_seats(out, best[i].section);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

/* Points are counted back from now, far enough that the first one precedes every enrolment. */
static void render_timeline(mmpool_buf_t *out, const term_t *term, int64_t now)
{
    const enrollment_t *enrollment = TAILQ_FIRST(&term->enrollments);
    int64_t span = enrollment && enrollment->time < now ? now - enrollment->time : 0;
    int64_t step = span / TIMELINE_STEPS + 1;
    step = step < MIN_STEP_MS ? MIN_STEP_MS : step;

    render_open(out, "timeline", '[');
    int64_t count = 0;
    for (int64_t back = span / step + 1; back >= 0; back--) {
        int64_t time = now - back * step;
        for (; enrollment && (enrollment->time <= time || back == 0);
             enrollment = TAILQ_NEXT(enrollment, of_term)) {
            count++;
        }
        render_open(out, NULL, '{');
        render_instant(out, "time", time);
        render_int(out, "enrollments", count);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

/* Sections that share their seats count once, as the earliest of them. */
static int64_t count_seats(const term_t *term)
{
    int64_t seats = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        const section_t *sharer = section->crosslisted;
        while (sharer->number > section->number) {
            sharer = sharer->crosslisted;
        }
        seats += sharer == section ? section_shared_capacity(section) : 0;
    }
    return seats;
}

static void render_totals(mmpool_buf_t *out, const term_t *term)
{
    int64_t students = 0;
    int64_t students_enrolled = 0;
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        students += !student->cancelled;
        students_enrolled += !TAILQ_EMPTY(&student->enrollments);
    }
    render_int(out, "students", students);
    render_int(out, "students_enrolled", students_enrolled);
    render_int(out, "sections", (int64_t)term->catalog_count);
    render_int(out, "seats", count_seats(term));
    render_int(out, "enrollments", (int64_t)term->enrollment_count);
    render_int(out, "waiting", (int64_t)term->waiter_count);
}

static void render_server(mmpool_buf_t *out, const server_t *server)
{
    server_stats_t stats;
    server_stats(server, &stats);
    render_open(out, "server", '{');
    render_int(out, "connections", (int64_t)stats.connections);
    render_int(out, "streams", (int64_t)stats.streams);
    render_int(out, "requests", (int64_t)stats.requests);
    render_int(out, "pool_bytes", (int64_t)stats.pool_bytes);
    render_int(out, "pools_created", (int64_t)stats.pools_created);
    render_int(out, "pools_destroyed", (int64_t)stats.pools_destroyed);
    mmpool_buf_putc(out, '}');
}

static void render_mail(mmpool_buf_t *out, const outbox_t *outbox)
{
    render_open(out, "mail", '{');
    render_bool(out, "on", outbox->on);
    render_int(out, "waiting", (int64_t)outbox->letter_count);
    render_instant(out, "oldest", outbox_oldest(outbox));
    render_optional_text(out, "trouble", outbox->trouble);
    render_int(out, "unreached", (int64_t)outbox->failure_count);
    render_open(out, "failures", '[');
    const letter_t *failure = TAILQ_LAST(&outbox->failures, letters);
    for (size_t i = 0; failure && i < RANKING_SIZE; i++) {
        render_open(out, NULL, '{');
        render_text(out, "student", failure->student->id);
        render_instant(out, "time", failure->event.time);
        render_text(out, "reason", failure->event.text);
        mmpool_buf_putc(out, '}');
        failure = TAILQ_PREV(failure, letters, link);
    }
    mmpool_buf_puts(out, "]}");
}

void admin_dashboard(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    int64_t now = calendar_now();
    mmpool_buf_putc(out, '{');
    render_instant(out, "now", now);
    render_int(out, "seq", call->term->seq);
    render_totals(out, call->term);
    render_timeline(out, call->term, now);
    render_ranking(out, "fullest", call->term, fullness);
    render_ranking(out, "longest_waitlists", call->term, queue_length);
    render_server(out, call->worker->app->server);
    render_mail(out, &call->term->outbox);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}
