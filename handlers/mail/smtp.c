#include "handlers/mail/smtp.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "handlers/remote/transfer.h"

#define CONNECT_MS 15000L
#define REPLY_SECONDS 30L

/* libcurl gives one error for a bad sender and a bad recipient, so the dialogue is watched. */
typedef struct {
    const delivery_t *delivery;
    const char *unsent;
    bool named_recipient, began_message;
    long refusal;      /* the first reply that was one */
    char extended[12]; /* its RFC 3463 code, such as 5.1.1; or "" */
    bool after_recipient;
    char words[OUTBOX_REASON_SIZE];
} dialogue_t;

static void note_reply(dialogue_t *dialogue, const char *bytes, size_t size)
{
    char *line = dialogue->words;
    if (dialogue->refusal || size < 4 || (bytes[0] != '4' && bytes[0] != '5')) {
        return;
    }
    (void)snprintf(line, sizeof dialogue->words, "%.*s", (int)size, bytes);
    line[strcspn(line, "\r\n")] = '\0';
    dialogue->refusal = strtol(line, NULL, 10);
    dialogue->after_recipient = dialogue->named_recipient;
    if (strlen(line) > 5 && line[4] == line[0] && line[5] == '.') {
        (void)snprintf(dialogue->extended, sizeof dialogue->extended, "%.*s",
                       (int)strspn(line + 4, "0123456789."), line + 4);
    }
}

/* This sees the password too, and keeps nothing of what is sent. */
static int watch(CURL *curl, curl_infotype kind, char *bytes, size_t size, void *context)
{
    (void)curl;
    dialogue_t *dialogue = context;
    if (kind == CURLINFO_HEADER_IN) {
        note_reply(dialogue, bytes, size);
    } else if (kind == CURLINFO_HEADER_OUT && size >= 4 && memcmp(bytes, "QUIT", 4) != 0) {
        dialogue->named_recipient |= memcmp(bytes, "RCPT", 4) == 0;
        /* libcurl went on, as it does after a refused EHLO or on a stale connection. */
        dialogue->refusal = 0;
        dialogue->extended[0] = '\0';
    }
    return 0;
}

static size_t give_message(char *buffer, size_t size, size_t count, void *context)
{
    dialogue_t *dialogue = context;
    size_t length = strnlen(dialogue->unsent, size * count);
    memcpy(buffer, dialogue->unsent, length);
    dialogue->unsent += length;
    dialogue->began_message = true;
    return length;
}

static bool is_called_off(const dialogue_t *dialogue)
{
    return dialogue->delivery->abort && *dialogue->delivery->abort && !dialogue->began_message;
}

static int check_abort(void *context, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d)
{
    (void)a, (void)b, (void)c, (void)d;
    return is_called_off(context);
}

static int send_message(errand_t *errand, dialogue_t *dialogue)
{
    const mail_route_t *route = dialogue->delivery->route;
    struct curl_slist recipient = {.data = mmpool_strdup(errand->pool, dialogue->delivery->to)};
    CURL *curl = errand->curl;
    if (!recipient.data) {
        return errand_fail(errand, "out of memory");
    }
    if (transfer_prepare(errand, route->url, route->ca_file) < 0) {
        return -1;
    }
    if (curl_easy_setopt(curl, CURLOPT_USE_SSL, route->tls) ||
        curl_easy_setopt(curl, CURLOPT_PROXY, "") ||
        curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, CONNECT_MS) ||
        curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT, REPLY_SECONDS) ||
        curl_easy_setopt(curl, CURLOPT_MAIL_FROM, route->from) ||
        curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, &recipient) ||
        curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L) ||
        curl_easy_setopt(curl, CURLOPT_READFUNCTION, give_message) ||
        curl_easy_setopt(curl, CURLOPT_READDATA, dialogue) ||
        curl_easy_setopt(curl, CURLOPT_DEBUGFUNCTION, watch) ||
        curl_easy_setopt(curl, CURLOPT_DEBUGDATA, dialogue) ||
        curl_easy_setopt(curl, CURLOPT_VERBOSE, 1L) ||
        curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, check_abort) ||
        curl_easy_setopt(curl, CURLOPT_XFERINFODATA, dialogue) ||
        curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L)) {
        return errand_fail(errand, "libcurl refused its options");
    }
    long status;
    return transfer_perform(errand, &status);
}

/* A refusal by policy (5.7.x, 530) or quota (5.4.5) is final by the standard. But it usually means
 * a wrong setting, which must not use up the whole queue before someone mends it. */
static mail_result_t judge(const dialogue_t *dialogue)
{
    if (!dialogue->refusal) {
        return dialogue->named_recipient ? MAIL_PUT_OFF : MAIL_SERVER_AWAY;
    }
    if (!dialogue->after_recipient || dialogue->refusal == 421 || dialogue->refusal == 530) {
        return MAIL_SERVER_AWAY;
    }
    bool is_policy =
        strncmp(dialogue->extended, "5.7.", 4) == 0 || strcmp(dialogue->extended, "5.4.5") == 0;
    return dialogue->refusal < 500 || is_policy ? MAIL_PUT_OFF : MAIL_REFUSED;
}

/* The reason is stored. Once it has the recipient a server's own words may quote the address, or
 * the message with its code, so only their numbers are kept. */
static void explain(mail_report_t *report, const dialogue_t *dialogue, const char *fault)
{
    char *reason = report->reason;
    if (!dialogue->refusal) {
        (void)snprintf(reason, OUTBOX_REASON_SIZE, "%.190s", fault);
    } else if (dialogue->after_recipient) {
        (void)snprintf(reason, OUTBOX_REASON_SIZE, "the mail server answered %ld%s%s to the %s",
                       dialogue->refusal, *dialogue->extended ? " " : "", dialogue->extended,
                       dialogue->began_message ? "message" : "address");
    } else {
        (void)snprintf(reason, OUTBOX_REASON_SIZE, "the mail server answered %.160s",
                       dialogue->words);
    }
    for (; *reason; reason++) {
        *reason = isprint((unsigned char)*reason) ? *reason : '?';
    }
}

void smtp_deliver(errand_t *errand)
{
    delivery_t *delivery = (delivery_t *)errand;
    dialogue_t dialogue = {.delivery = delivery, .unsent = delivery->message};
    delivery->report = (mail_report_t){.result = MAIL_SENT};
    if (send_message(errand, &dialogue) == 0) {
        return;
    }
    if (is_called_off(&dialogue)) {
        delivery->report.result = MAIL_SERVER_AWAY;
    } else {
        delivery->report.result = judge(&dialogue);
        explain(&delivery->report, &dialogue, errand->fault);
    }
}
