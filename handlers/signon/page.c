#include "handlers/signon/page.h"

#include "handlers/remote/url.h"
#include "registry/model/text.h"

/* The address may hold a code or ticket, which the page's links must not pass on. */
#define HEADERS                                                                                    \
    "Content-Security-Policy: default-src 'none'; style-src 'self'; img-src 'self'; "              \
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n"                              \
    "Referrer-Policy: no-referrer\r\n"

static const char head[] =
    "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
    "<meta name=\"color-scheme\" content=\"light dark\">"
    "<link rel=\"icon\" href=\"/assets/icon.svg\">"
    "<link rel=\"stylesheet\" href=\"/assets/styles/base.css\">"
    "<link rel=\"stylesheet\" href=\"/assets/styles/controls.css\">"
    "<link rel=\"stylesheet\" href=\"/assets/styles/surfaces.css\">"
    "<link rel=\"stylesheet\" href=\"/assets/styles/sign_on.css\">";

static int status_of(message_id_t why)
{
    switch (why) {
    case MESSAGE_NOT_FOUND_SIGN_ON:
        return 404;
    case MESSAGE_SIGN_ON_STALE:
        return 400;
    case MESSAGE_SIGN_ON_AWAY:
        return 503;
    default:
        return 401;
    }
}

/* `before` and `after` are markup, and what stands between them is text. */
static void put(mmpool_buf_t *out, const char *before, const char *text, const char *after)
{
    mmpool_buf_puts(out, before);
    out->failed |= !text;
    for (; text && *text; text++) {
        if (strchr("<>&\"", *text)) {
            mmpool_buf_printf(out, "&#%d;", *text);
        } else {
            mmpool_buf_putc(out, *text);
        }
    }
    mmpool_buf_puts(out, after);
}

static void say(mmpool_buf_t *out, const char *before, const message_t *message, const char *after)
{
    put(out, before, message_english(message, out->pool), after);
}

static const char *retry_address(const attempt_t *attempt, mmpool_t *pool)
{
    mmpool_buf_t address;
    mmpool_buf_init(&address, pool);
    mmpool_buf_printf(&address, "/sso?%sreturn=", attempt->staff ? "staff=1&" : "");
    url_put_escaped(&address, attempt->return_to, "");
    return mmpool_buf_string(&address);
}

void page_fail(call_t *call, const attempt_t *attempt, message_id_t why, const char *account)
{
    request_t *request = call->request;
    const char *accept = request_header(request, "Accept");
    int status = status_of(why);
    if (!call->worker->app->provider && !(accept && strstr(accept, "text/html"))) {
        call_tell(call, status, &(message_t){.id = why});
        return;
    }
    mmpool_buf_t *out = &request->reply;
    mmpool_buf_puts(out, head);
    say(out, "<title>", MESSAGE(SIGN_ON_PAGE_TITLE), "</title></head>");
    say(out, "<body><main class=\"failure card stack\"><h1>", MESSAGE(SIGN_ON_PAGE_TITLE), "</h1>");
    say(out, "<p>", &(message_t){.id = why}, "</p>");
    if (!text_is_empty(account) && text_is_valid(account)) {
        say(out, "<p>", MESSAGE(SIGN_ON_PAGE_ACCOUNT, .student = account), "</p>");
    }
    if (status != 404) {
        put(out, "<a class=\"button primary wide\" href=\"", retry_address(attempt, out->pool),
            "\">");
        say(out, "", MESSAGE(SIGN_ON_PAGE_RETRY), "</a>");
    }
    put(out, "<a href=\"", attempt->return_to, "\">");
    say(out, "", MESSAGE(SIGN_ON_PAGE_BACK), "</a></main></body></html>\n");
    reply_header_lines(request, HEADERS);
    if (status == 401) {
        reply_header_lines(request, "WWW-Authenticate: Bearer\r\n");
    }
    reply_send(request, status, "text/html; charset=utf-8");
}
