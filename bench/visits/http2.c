/* HTTP/2 by nghttp2, over TLS by OpenSSL. The server's certificate is not checked. */
#include <nghttp2/nghttp2.h>
#include <openssl/ssl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/visits/link.h"

/* Chromium's window for a stream. */
#define WINDOW (6 << 20)

typedef struct {
    SSL *tls;
    nghttp2_session *session;
    int32_t stream; /* Of the awaited reply. */
    char body[REQUEST_BYTES];
} state_t;

static bool is_awaited(const link_t *link, int32_t stream)
{
    return link->reply != NULL && ((const state_t *)link->state)->stream == stream;
}

static int on_header(nghttp2_session *session, const nghttp2_frame *frame, const uint8_t *name,
                     size_t name_length, const uint8_t *value, size_t length, uint8_t flags,
                     void *context)
{
    (void)session;
    (void)flags;
    link_t *link = context;
    if (is_awaited(link, frame->hd.stream_id) && strcmp((const char *)name, ":status") == 0) {
        link->reply->status = (int)strtol((const char *)value, NULL, 10);
    } else if (is_awaited(link, frame->hd.stream_id)) {
        link_take_header(link, (const char *)name, name_length, (const char *)value, length);
    }
    return 0;
}

static int on_data(nghttp2_session *session, uint8_t flags, int32_t stream, const uint8_t *bytes,
                   size_t length, void *link)
{
    (void)session;
    (void)flags;
    if (is_awaited(link, stream)) {
        link_take_body(link, (const char *)bytes, length);
    }
    return 0;
}

static int on_stream_close(nghttp2_session *session, int32_t stream, uint32_t error, void *context)
{
    (void)session;
    link_t *link = context;
    if (error != NGHTTP2_NO_ERROR || !is_awaited(link, stream)) {
        die("the server ended a stream: %s", nghttp2_http2_strerror(error));
    }
    link->answered = true;
    return 0;
}

static SSL *new_tls(void)
{
    static SSL_CTX *context;
    if (context == NULL) {
        context = SSL_CTX_new(TLS_client_method());
    }
    SSL *tls = context != NULL ? SSL_new(context) : NULL;
    BIO *in = BIO_new(BIO_s_mem());
    BIO *out = BIO_new(BIO_s_mem());
    /* In a browser's order. The first is the one used, and P-384 would cost nginx far more. */
    if (tls == NULL || in == NULL || out == NULL ||
        SSL_set1_groups_list(tls, "X25519:P-256:P-384") != 1 ||
        SSL_set_alpn_protos(tls, (const unsigned char *)"\2h2", 3) != 0) {
        die("cannot set up TLS");
    }
    SSL_set_bio(tls, in, out);
    SSL_set_connect_state(tls);
    return tls;
}

static void open_link(link_t *link)
{
    static nghttp2_session_callbacks *callbacks;
    static const nghttp2_settings_entry window = {NGHTTP2_SETTINGS_INITIAL_WINDOW_SIZE, WINDOW};
    state_t *state = link->state = must_allocate(1, sizeof *state);
    if (callbacks == NULL && nghttp2_session_callbacks_new(&callbacks) < 0) {
        die("out of memory");
    }
    nghttp2_session_callbacks_set_on_header_callback(callbacks, on_header);
    nghttp2_session_callbacks_set_on_data_chunk_recv_callback(callbacks, on_data);
    nghttp2_session_callbacks_set_on_stream_close_callback(callbacks, on_stream_close);
    if (nghttp2_session_client_new(&state->session, callbacks, link) < 0 ||
        nghttp2_submit_settings(state->session, 0, &window, 1) < 0 ||
        nghttp2_session_set_local_window_size(state->session, 0, 0, WINDOW) < 0) {
        die("cannot set up HTTP/2");
    }
    state->tls = new_tls();
}

static void check_tls(const SSL *tls, int result)
{
    if (result <= 0 && SSL_get_error(tls, result) != SSL_ERROR_WANT_READ) {
        die("TLS failed");
    }
}

/* Frames wait for the handshake, and then all go in one record. */
static void flush(link_t *link)
{
    state_t *state = link->state;
    char bytes[2 * REQUEST_BYTES];
    size_t length = 0;
    check_tls(state->tls, SSL_do_handshake(state->tls));
    while (SSL_is_init_finished(state->tls) && nghttp2_session_want_write(state->session)) {
        const uint8_t *frame;
        ssize_t size = nghttp2_session_mem_send(state->session, &frame);
        if (size < 0 || (size_t)size > sizeof bytes - length) {
            die("cannot frame a request");
        }
        if (size == 0) {
            break;
        }
        memcpy(bytes + length, frame, (size_t)size);
        length += (size_t)size;
    }
    if (length > 0) {
        check_tls(state->tls, SSL_write(state->tls, bytes, (int)length));
    }
    for (int size; (size = BIO_read(SSL_get_wbio(state->tls), bytes, sizeof bytes)) > 0;) {
        link_write(link, bytes, (size_t)size);
    }
}

static ssize_t read_body(nghttp2_session *session, int32_t stream, uint8_t *room, size_t size,
                         uint32_t *flags, nghttp2_data_source *source, void *link)
{
    (void)session;
    (void)stream;
    (void)link;
    size_t length = strlen(source->ptr);
    if (length > size) {
        return NGHTTP2_ERR_CALLBACK_FAILURE;
    }
    memcpy(room, source->ptr, length);
    *flags |= NGHTTP2_DATA_FLAG_EOF;
    return (ssize_t)length;
}

/* nghttp2 copies both, and puts the name in lower case. */
static nghttp2_nv field(const char *name, const char *value)
{
    return (nghttp2_nv){(uint8_t *)name, (uint8_t *)value, strlen(name), strlen(value), 0};
}

static void send_request(link_t *link, const request_t *request)
{
    state_t *state = link->state;
    nghttp2_nv fields[MAX_HEADERS + 5] = {field(":method", request->method),
                                          field(":authority", ""), field(":scheme", "https"),
                                          field(":path", request->path)};
    size_t count = 4;
    for (const header_t *header = request->headers;
         header < request->headers + request->header_count; header++) {
        if (strcmp(header->name, "Host") == 0) {
            fields[1] = field(":authority", header->value);
        } else if (strcmp(header->name, "Connection") != 0) {
            fields[count++] = field(header->name, header->value);
        }
    }
    char length[32];
    bool has_body = request->body[0] != '\0';
    if (has_body) {
        snprintf(length, sizeof length, "%zu", strlen(request->body));
        snprintf(state->body, sizeof state->body, "%s", request->body);
        fields[count++] = field("content-length", length);
    }
    nghttp2_data_provider body = {.source.ptr = state->body, .read_callback = read_body};
    state->stream =
        nghttp2_submit_request(state->session, NULL, fields, count, has_body ? &body : NULL, NULL);
    if (state->stream < 0) {
        die("cannot send a request: %s", nghttp2_strerror(state->stream));
    }
    flush(link);
}

static void receive(link_t *link, const char *bytes, size_t length)
{
    state_t *state = link->state;
    if (BIO_write(SSL_get_rbio(state->tls), bytes, (int)length) != (int)length) {
        die("out of memory");
    }
    uint8_t plain[16384];
    int size;
    while ((size = SSL_read(state->tls, plain, sizeof plain)) > 0) {
        if (nghttp2_session_mem_recv(state->session, plain, (size_t)size) < 0) {
            die("a reply is not HTTP/2");
        }
    }
    check_tls(state->tls, size);
    flush(link);
}

static void close_link(link_t *link)
{
    state_t *state = link->state;
    nghttp2_session_del(state->session);
    SSL_free(state->tls);
    free(state);
}

const protocol_t http2 = {open_link, send_request, receive, close_link};
