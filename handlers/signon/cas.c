/* CAS: the browser fetches a ticket for this site, and the server asks whose it is. */
#include <expat.h>

#include "handlers/remote/url.h"
#include "handlers/signon/provider.h"

/* Expat puts the separator between an element's namespace and its name. */
#define SEPARATOR '|'
#define CAS "http://www.yale.edu/tp/cas|"

/* Only the value at exactly this path counts, so no attribute can pose as the user. */
typedef struct {
    XML_Parser parser;
    const char *path[4];
    size_t path_length;
    size_t depth, matched; /* elements that are open, and how many of them follow the path */
    size_t found;
    mmpool_buf_t value;
    const char *refusal; /* the code of an authenticationFailure */
} reading_t;

/* The state is part of the service's address, which ties the ticket to this browser. */
static void put_service(mmpool_buf_t *url, const inquiry_t *inquiry)
{
    url_put_parameter(url, "service", inquiry->provider->callback_url);
    url_put_escaped(url, "?state=", "");
    url_put_escaped(url, inquiry->attempt.state, "");
}

static mmpool_buf_t endpoint(inquiry_t *inquiry, const char *path)
{
    const char *base = inquiry->provider->options->cas_url;
    mmpool_buf_t url;
    mmpool_buf_init(&url, inquiry->errand.pool);
    mmpool_buf_printf(&url, "%.*s%s", url_base_length(base), base, path);
    put_service(&url, inquiry);
    return url;
}

void cas_locate(errand_t *errand)
{
    inquiry_t *inquiry = (inquiry_t *)errand;
    mmpool_buf_t url = endpoint(inquiry, "/login");
    inquiry->answer = mmpool_buf_string(&url);
}

static void on_start(void *context, const XML_Char *name, const XML_Char **attributes)
{
    reading_t *reading = context;
    const char *own = strncmp(name, CAS, strlen(CAS)) == 0 ? name + strlen(CAS) : "";
    if (reading->depth == 1 && strcmp(own, "authenticationFailure") == 0) {
        bool has_code = attributes[0] && strcmp(attributes[0], "code") == 0;
        reading->refusal = has_code ? mmpool_strdup(reading->value.pool, attributes[1]) : NULL;
        reading->refusal = reading->refusal ? reading->refusal : "no code";
    }
    if (reading->matched == reading->depth && reading->depth < reading->path_length &&
        strcmp(own, reading->path[reading->depth]) == 0) {
        reading->found += ++reading->matched == reading->path_length;
    }
    reading->depth++;
}

static void on_end(void *context, const XML_Char *name)
{
    (void)name;
    reading_t *reading = context;
    reading->matched -= reading->matched == reading->depth;
    reading->depth--;
}

static void on_text(void *context, const XML_Char *text, int length)
{
    reading_t *reading = context;
    if (reading->matched == reading->path_length) {
        mmpool_buf_append(&reading->value, text, (size_t)length);
    }
}

static void on_doctype(void *context, const XML_Char *name, const XML_Char *system,
                       const XML_Char *public, int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    XML_StopParser(((reading_t *)context)->parser, XML_FALSE);
}

static int read_response(reading_t *reading, const fetch_t *fetch)
{
    reading->parser = XML_ParserCreateNS(NULL, SEPARATOR);
    if (!reading->parser) {
        return -1;
    }
    XML_SetUserData(reading->parser, reading);
    XML_SetElementHandler(reading->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reading->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reading->parser, on_doctype);
    enum XML_Status status = XML_Parse(reading->parser, fetch->body, (int)fetch->length, XML_TRUE);
    XML_ParserFree(reading->parser);
    return status == XML_STATUS_OK ? 0 : -1;
}

void cas_identify(errand_t *errand)
{
    inquiry_t *inquiry = (inquiry_t *)errand;
    const char *claim = sign_on_claim(inquiry->provider->options);
    bool is_user = strcmp(claim, "user") == 0;

    /* Every server has version 2's address, but only version 3's must give attributes. */
    mmpool_buf_t url = endpoint(inquiry, is_user ? "/serviceValidate" : "/p3/serviceValidate");
    url_put_parameter(&url, "ticket", inquiry->proof);
    fetch_t fetch = {.url = mmpool_buf_string(&url)};
    if (inquiry_fetch(inquiry, "the CAS server", &fetch) < 0) {
        return;
    }
    reading_t reading = {
        .path = {"serviceResponse", "authenticationSuccess", is_user ? "user" : "attributes",
                 claim},
        .path_length = is_user ? 3 : 4,
    };
    mmpool_buf_init(&reading.value, errand->pool);
    bool is_read = read_response(&reading, &fetch) == 0;
    if (reading.refusal) {
        inquiry_fail(inquiry, MESSAGE_SIGN_ON_REFUSED, "the CAS server refused the ticket: %.40s",
                     reading.refusal);
    } else if (!is_read || fetch.status != 200) {
        inquiry_fail(inquiry, MESSAGE_SIGN_ON_REFUSED,
                     "the CAS server answered %ld with nothing that can be used", fetch.status);
    } else if (reading.found != 1) {
        inquiry_fail(inquiry, MESSAGE_SIGN_ON_REFUSED,
                     "the CAS server gave %zu values of \"%s\"; see --sso-claim", reading.found,
                     claim);
    } else {
        inquiry->answer = mmpool_buf_string(&reading.value);
    }
}
