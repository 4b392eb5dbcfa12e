#include "handlers/mail/compose.h"

#include <ctype.h>
#include <inttypes.h>
#include <sodium.h>
#include <time.h>

#include "registry/model/calendar.h"
#include "registry/model/text.h"
#include "registry/rules/message.h"

/* As an encoded word after "Subject: ", this many bytes stay within a line of 76. */
#define WORD_BYTES 39
#define HEADER_TEXT_MAX 240
#define BODY_COLUMNS 75

typedef struct {
    const char *to, *name, *subject, *body;
    const char *id; /* the part of Message-ID before the @ */
    int64_t time;
} mail_t;

/* One line of at most HEADER_TEXT_MAX bytes, cut between characters. */
static void flatten(const char *text, char line[HEADER_TEXT_MAX + 1])
{
    size_t length = 0;
    for (size_t size; *text && (size = text_sequence_length(text)); text += size) {
        if (length + size + strlen("...") > HEADER_TEXT_MAX) {
            memcpy(line + length, "...", sizeof "...");
            return;
        }
        memcpy(line + length, iscntrl((unsigned char)*text) ? " " : text, size);
        length += size;
    }
    line[length] = '\0';
}

static bool is_plain(const char *line, bool is_name)
{
    for (const char *at = line; *at; at++) {
        if (!isprint((unsigned char)*at) || (is_name && strchr("\"\\", *at))) {
            return false;
        }
    }
    return !strstr(line, "=?");
}

/* RFC 2047. Each word holds whole characters. */
static void put_encoded_words(mmpool_buf_t *out, const char *line)
{
    while (*line) {
        size_t length = 0;
        while (line[length] && length + text_sequence_length(line + length) <= WORD_BYTES) {
            length += text_sequence_length(line + length);
        }
        char word[sodium_base64_ENCODED_LEN(WORD_BYTES, sodium_base64_VARIANT_ORIGINAL)];
        sodium_bin2base64(word, sizeof word, (const unsigned char *)line, length,
                          sodium_base64_VARIANT_ORIGINAL);
        line += length;
        mmpool_buf_printf(out, "=?UTF-8?B?%s?=%s", word, *line ? "\r\n " : "");
    }
}

/* With an address, the text is the name that goes with it. */
static void put_header(mmpool_buf_t *out, const char *header, const char *text, const char *address)
{
    char line[HEADER_TEXT_MAX + 1];
    flatten(text ? text : "", line);
    bool plain = is_plain(line, address != NULL);
    mmpool_buf_printf(out, "%s: ", header);
    if (plain) {
        mmpool_buf_printf(out, address && *line ? "\"%s\" " : "%s", line);
    } else {
        put_encoded_words(out, line);
    }
    if (address) {
        mmpool_buf_printf(out, "%s<%s>", plain ? "" : "\r\n ", address);
    }
    mmpool_buf_puts(out, "\r\n");
}

/* Quoted-printable. A dot that starts a line is encoded too, so none can end the message. */
static void put_body(mmpool_buf_t *out, const char *text)
{
    size_t column = 0;
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte == '\n' || (byte == '\r' && text[1] == '\n')) {
            text += byte == '\r';
            mmpool_buf_puts(out, "\r\n");
            column = 0;
            continue;
        }
        if (column + strlen("=XX") > BODY_COLUMNS) {
            mmpool_buf_puts(out, "=\r\n");
            column = 0;
        }
        bool as_it_is = isprint(byte) && byte != '=' && !(byte == '.' && column == 0) &&
                        !(byte == ' ' && strchr("\r\n", text[1]));
        mmpool_buf_printf(out, as_it_is ? "%c" : "=%02X", byte);
        column += as_it_is ? 1 : strlen("=XX");
    }
}

static char *compose(const mail_route_t *route, const mail_t *mail, mmpool_t *pool)
{
    time_t seconds = (time_t)(mail->time / 1000);
    struct tm parts;
    char date[64];
    if (!mail->subject || !mail->body || !mail->id || !gmtime_r(&seconds, &parts) ||
        !strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S +0000", &parts)) {
        return NULL;
    }
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    put_header(&out, "From", route->name, route->from);
    put_header(&out, "To", mail->name, mail->to);
    put_header(&out, "Subject", mail->subject, NULL);
    mmpool_buf_printf(&out,
                      "Date: %s\r\nMessage-ID: <%s%s>\r\nAuto-Submitted: auto-generated\r\n"
                      "MIME-Version: 1.0\r\nContent-Type: text/plain; charset=utf-8\r\n"
                      "Content-Transfer-Encoding: quoted-printable\r\n\r\n",
                      date, mail->id, strchr(route->from, '@'));
    put_body(&out, mail->body);
    return mmpool_buf_string(&out);
}

static void put_paragraph(mmpool_buf_t *body, const message_t *message)
{
    const char *text = message_english(message, body->pool);
    body->failed |= !text;
    mmpool_buf_printf(body, "%s\n\n", text ? text : "");
}

static void put_notice(mmpool_buf_t *body, const term_t *term, const event_t *notice)
{
    mmpool_buf_printf(body, "%s\n\n", notice->text ? notice->text : "");
    const section_t *section =
        notice->section ? index_find(&term->sections, notice->section) : NULL;
    if (section && !text_is_empty(section->spec->title)) {
        mmpool_buf_printf(body, "%s: %s\n\n", section->spec->course, section->spec->title);
    }
}

char *compose_letter(const mail_route_t *route, const term_t *term, const letter_t *letter,
                     const char *code, const char *site, mmpool_t *pool)
{
    const student_t *student = letter->student;
    const char *term_name = term->settings->name ? term->settings->name : "";
    const char *gist = letter->event.text;
    bool is_code = letter_is_code(letter);
    mmpool_buf_t body;
    mmpool_buf_init(&body, pool);
    if (!text_is_empty(student->spec->name)) {
        mmpool_buf_printf(&body, "%s,\n\n", student->spec->name);
    }
    if (is_code) {
        gist = message_english(MESSAGE(MAIL_CODE_SUBJECT), pool);
        put_paragraph(&body, MESSAGE(MAIL_CODE, .student = student->id));
        mmpool_buf_printf(&body, "    %s\n\n", code);
        put_paragraph(&body, MESSAGE(MAIL_CODE_ADVICE));
    } else {
        put_notice(&body, term, &letter->event);
    }
    mmpool_buf_printf(&body, "%s\n%s%s", term_name, site ? site : "", site ? "\n" : "");

    /* A notice that is sent twice has one id, by which a mailbox can drop the copy. A code that is
     * sent twice is two codes. */
    mail_t mail = {
        .to = student->spec->email,
        .name = student->spec->name,
        .subject =
            mmpool_printf(pool, "%s%s%s", term_name, *term_name ? ": " : "", gist ? gist : ""),
        .body = mmpool_buf_string(&body),
        .time = is_code ? letter->taken_at : letter->event.time,
    };
    mail.id = mmpool_printf(pool, "%" PRId64 ".%" PRId64 ".%.12s", letter->event.number, mail.time,
                            term->id);
    return compose(route, &mail, pool);
}

char *compose_test(const mail_route_t *route, const char *to, mmpool_t *pool)
{
    mail_t mail = {
        .to = to,
        .subject = "A test from Millennium",
        .body = "Millennium can send mail to this address.\n",
        .time = calendar_now(),
    };
    mail.id = mmpool_printf(pool, "test.%" PRId64 ".%08" PRIx32, mail.time, randombytes_random());
    return compose(route, &mail, pool);
}
