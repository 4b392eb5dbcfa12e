#include "handlers/mail/options.h"

#include <curl/curl.h>

#include "handlers/remote/url.h"
#include "registry/model/text.h"

#define ADDRESS_MAX 254

bool mail_is_address(const char *text)
{
    const char *at = text ? strchr(text, '@') : NULL;
    if (!at || at == text || !at[1] || strchr(at + 1, '@') || strlen(text) > ADDRESS_MAX ||
        !text_is_valid(text)) {
        return false;
    }
    for (; *text; text++) {
        if ((unsigned char)*text <= ' ' || strchr("\"(),:;<>[\\]\x7f", *text)) {
            return false;
        }
    }
    return true;
}

static const char *read_sender(mail_route_t *route, const char *from, mmpool_t *pool)
{
    const char *open = strrchr(from, '<');
    route->from = from;
    route->name = "";
    if (open && from[strlen(from) - 1] == '>') {
        route->from = mmpool_printf(pool, "%.*s", (int)strlen(open) - 2, open + 1);
        const char *start = from + strspn(from, " \"");
        while (open > start && strchr(" \"", open[-1])) {
            open--;
        }
        route->name = mmpool_printf(pool, "%.*s", (int)(open - start), start);
    }
    return route->name && text_is_valid(route->name) && mail_is_address(route->from)
               ? NULL
               : "--mail-from must be an address, or such as 'Registrar <registrar@example.edu>'";
}

const char *mail_route_read(mail_route_t *route, const mail_options_t *options, const char *ca_file,
                            mmpool_t *pool)
{
    url_t url;
    if (url_parse(&url, options->url, pool) < 0 || *url.fragment ||
        (strcmp(url.scheme, "smtp") != 0 && strcmp(url.scheme, "smtps") != 0) ||
        strchr(url.path, '@') || (*url.query && strcmp(url.query, "tls=off") != 0)) {
        return "MILLENNIUM_SMTP_URL must be such as smtp://USER:PASSWORD@mail.example.edu:587, "
               "with any of @ / ? # % in the user or password written as %40 %2F %3F %23 %25";
    }
    *route = (mail_route_t){.url = options->url, .ca_file = ca_file, .tls = CURLUSESSL_ALL};
    if (*url.query) {
        if (*url.user || strcmp(url.scheme, "smtps") == 0) {
            return "tls=off is for an smtp:// relay that needs no password";
        }
        route->tls = CURLUSESSL_NONE;
    } else if (url_is_local(&url) && !*url.user) {
        route->tls = CURLUSESSL_TRY;
    }
    return read_sender(route, options->from ? options->from : url.user, pool);
}
