#include "bench/visits/visitor.h"

#include <stdio.h>
#include <string.h>

/* Each visit comes from an address of its own, from 127.1.0.0 on, so that ports do not run out. */
#define FIRST_ADDRESS 0x7f010000
#define ADDRESSES 0x100000

static void hang_up(visitor_t *visitor)
{
    for (size_t i = 0; i < MAX_LINKS; i++) {
        link_close(visitor->links[i]);
        visitor->links[i] = NULL;
    }
}

static bool begin_visit(visitor_t *visitor)
{
    crowd_t *crowd = visitor->crowd;
    char *row = strsep(&crowd->rows, "\n");
    if (row == NULL || row[0] == '\0') {
        return false;
    }
    for (size_t blank = 'a'; row != NULL && blank <= 'z'; blank++) {
        visitor->blanks[visitor->last_blank = blank] = strsep(&row, "\t");
    }
    visitor->address = (struct sockaddr_in){
        .sin_family = AF_INET,
        .sin_addr.s_addr = htonl(FIRST_ADDRESS + (uint32_t)(crowd->visits++ % ADDRESSES))};
    visitor->step = crowd->script.steps;
    visitor->outcome = WHEN_ALWAYS;
    return true;
}

static bool applies(const visitor_t *visitor, const step_t *step)
{
    if (step->when == WHEN_FULL) {
        return strstr(visitor->reply.body, "\"section_full\"") != NULL;
    }
    return step->when == WHEN_ALWAYS || step->when == visitor->outcome;
}

static void send_step(visitor_t *visitor)
{
    const crowd_t *crowd = visitor->crowd;
    const step_t *step = visitor->step;
    link_t **link = &visitor->links[crowd->script.secure ? 0 : step->link];
    visitor->sent_ns = uv_hrtime();
    if (*link == NULL) {
        *link =
            link_open(crowd->script.secure ? &http2 : &http1, &visitor->address, &crowd->server);
    }
    char room[REQUEST_BYTES];
    request_t request = script_fill(&step->request, visitor->blanks, room);
    visitor->reply.is_stream = step->is_stream;
    link_send(*link, &request, &visitor->reply);
}

/* Goes on from visitor->step, and then with the next visit. */
static void go_on(visitor_t *visitor)
{
    const script_t *script = &visitor->crowd->script;
    do {
        for (; visitor->step < script->steps + script->step_count; visitor->step++) {
            if (applies(visitor, visitor->step)) {
                send_step(visitor);
                return;
            }
        }
        if (script->hangs_up) {
            hang_up(visitor);
        }
    } while (begin_visit(visitor));
    hang_up(visitor);
}

/* The script's second try leaves out the row's last value, so the section at fault goes there. */
static void blame_section(visitor_t *visitor)
{
    static const char key[] = "\"section\":\"";
    const char *named = strstr(visitor->reply.body, key);
    const char **blanks = visitor->blanks;
    for (size_t blank = 'a'; named != NULL && blank < visitor->last_blank; blank++) {
        const char *value = blanks[blank];
        const char *id = named + strlen(key);
        if (strncmp(id, value, strlen(value)) == 0 && id[strlen(value)] == '"') {
            blanks[blank] = blanks[visitor->last_blank];
            blanks[visitor->last_blank] = value;
        }
    }
}

static void count_change(visitor_t *visitor, bool accepted)
{
    crowd_t *crowd = visitor->crowd;
    if (visitor->step->when == WHEN_REFUSED) {
        crowd->second_tries++;
        crowd->second_accepted += accepted;
        return;
    }
    crowd->accepted += accepted;
    crowd->refused += !accepted;
    visitor->outcome = accepted ? WHEN_ACCEPTED : WHEN_REFUSED;
    if (!accepted && crowd->script.hangs_up) {
        blame_section(visitor);
    }
}

static void note_seq(crowd_t *crowd, const char *events)
{
    static const char key[] = "\"seq\":";
    const char *seq = strstr(events, key);
    if (seq != NULL) {
        seq += strlen(key);
        snprintf(crowd->seq, sizeof crowd->seq, "%.*s", (int)strspn(seq, "0123456789"), seq);
    }
}

static void on_reply(reply_t *reply)
{
    visitor_t *visitor = (visitor_t *)reply;
    crowd_t *crowd = visitor->crowd;
    const step_t *step = visitor->step;
    crowd->latencies[crowd->replies++] = (uint32_t)((uv_hrtime() - visitor->sent_ns) / 1000);
    if (reply->status != 200 && reply->status != (step->is_change ? 409 : 304)) {
        die("unexpected reply: %d to %s: %s", reply->status, step->request.path, reply->body);
    }
    if (step->is_change) {
        count_change(visitor, reply->status == 200);
    } else if (step->is_stream) {
        note_seq(crowd, reply->body);
    }
    visitor->step++;
    go_on(visitor);
}

void visitor_start(visitor_t *visitor, crowd_t *crowd)
{
    *visitor = (visitor_t){.reply.on_done = on_reply, .crowd = crowd};
    visitor->blanks['C'] = visitor->reply.cookie;
    visitor->blanks['E'] = visitor->reply.etag;
    visitor->blanks['S'] = crowd->seq;
    if (begin_visit(visitor)) {
        go_on(visitor);
    }
}
