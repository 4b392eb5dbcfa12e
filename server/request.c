#include "server/request.h"

#include "server/exchange.h"
#include "server/text.h"

const request_field_t *request_header_next(const request_t *request, const char *name,
                                           const request_field_t *previous)
{
    size_t length = strlen(name);
    const request_field_t *field = previous != NULL ? previous->next : request->headers;
    while (field != NULL &&
           (field->name_length != length || !text_same(field->name, name, length))) {
        field = field->next;
    }
    return field;
}

const char *request_header(const request_t *request, const char *name)
{
    const request_field_t *field = request_header_next(request, name, NULL);
    return field != NULL ? field->value : NULL;
}

const request_field_t *request_query_next(const request_t *request, const char *name,
                                          const request_field_t *previous)
{
    const request_field_t *field = previous != NULL ? previous->next : request->query;
    while (field != NULL && (field->name[0] != name[0] || strcmp(field->name, name) != 0)) {
        field = field->next;
    }
    return field;
}

const char *request_query(const request_t *request, const char *name)
{
    const request_field_t *field = request_query_next(request, name, NULL);
    return field != NULL ? field->value : NULL;
}

static const char *copy_cookie(request_t *request, const char *value, size_t length)
{
    if (length >= 2 && value[0] == '"' && value[length - 1] == '"') {
        value++;
        length -= 2;
    }
    const char *copy = mmpool_strndup(request->pool, value, length);
    exchange_of(request)->out_of_memory |= copy == NULL;
    return copy;
}

const char *request_cookie(request_t *request, const char *name)
{
    size_t name_length = strlen(name);
    const request_field_t *header = NULL;
    while ((header = request_header_next(request, "Cookie", header)) != NULL) {
        const char *list = header->value;
        size_t length;
        for (const char *pair; (pair = text_next_item(&list, ';', &length)) != NULL;) {
            if (length > name_length && pair[name_length] == '=' &&
                memcmp(pair, name, name_length) == 0) {
                return copy_cookie(request, pair + name_length + 1, length - name_length - 1);
            }
        }
    }
    return NULL;
}

/* If-None-Match compares weakly, and a proxy that compresses a reply weakens its tag. */
static const char *strong_part(const char *etag)
{
    return etag[0] == 'W' && etag[1] == '/' ? etag + 2 : etag;
}

bool request_has_etag(const request_t *request, const char *etag)
{
    etag = strong_part(etag);
    const request_field_t *header = NULL;
    while ((header = request_header_next(request, "If-None-Match", header)) != NULL) {
        const char *list = header->value;
        size_t length;
        for (const char *item; (item = text_next_item(&list, ',', &length)) != NULL;) {
            const char *tag = strong_part(item);
            length -= (size_t)(tag - item);
            if ((length == 1 && tag[0] == '*') ||
                (length == strlen(etag) && memcmp(tag, etag, length) == 0)) {
                return true;
            }
        }
    }
    return false;
}

const struct sockaddr *request_peer(request_t *request)
{
    return &exchange_of(request)->connection->peer.any;
}
