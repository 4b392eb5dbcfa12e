#include "cli/output.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "cli/cli.h"
#include "registry/model/text.h"

#define ESCAPE_SIZE 12

static uint32_t decode(const char *text, size_t length)
{
    uint32_t code = (unsigned char)text[0] & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    return code;
}

/* Returns the length of the character's escape, or 0 if it can be shown as it is. */
static int escape(uint32_t code, bool is_stray_byte, bool is_control, char escaped[ESCAPE_SIZE])
{
    if (code == '\n' || code == '\t' || code == '\r') {
        return snprintf(escaped, ESCAPE_SIZE, "\\%c", "tn..r"[code - '\t']);
    }
    if (is_stray_byte || code < ' ' || code == 0x7F) {
        return snprintf(escaped, ESCAPE_SIZE, "\\x%02x", code);
    }
    return is_control ? snprintf(escaped, ESCAPE_SIZE, "\\u%04x", code) : 0;
}

size_t output_text(FILE *stream, const char *text)
{
    size_t columns = 0;
    while (*text) {
        size_t length = text_sequence_length(text);
        bool is_stray_byte = length == 0;
        length += is_stray_byte;
        uint32_t code = decode(text, length);
        char escaped[ESCAPE_SIZE];
        int escaped_length = escape(code, is_stray_byte, text_control_length(text) > 0, escaped);
        int width = escaped_length ? escaped_length : wcwidth((wchar_t)code);
        columns += width < 0 ? 1 : (size_t)width;
        if (stream && escaped_length) {
            (void)fputs(escaped, stream);
        } else if (stream) {
            (void)fwrite(text, 1, length, stream);
        }
        text += length;
    }
    return columns;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static bool results_lost;

__attribute__((format(printf, 2, 0))) static int put_formatted(FILE *stream, const char *format,
                                                               va_list arguments)
{
    char *text;
    if (vasprintf(&text, format, arguments) < 0) {
        return -1;
    }
    (void)output_text(stream, text);
    free(text);
    return 0;
}

/* A server's threads also write messages, hence the lock. */
__attribute__((format(printf, 2, 0))) static void put_message(const cli_t *misused,
                                                              const char *format, va_list arguments)
{
    flockfile(stderr);
    (void)fputs("millennium: ", stderr);
    if (put_formatted(stderr, format, arguments) < 0) {
        (void)fputs("out of memory", stderr);
    }
    if (misused) {
        const cli_command_t *command = misused->command;
        (void)fprintf(stderr, "; see 'millennium %s%s--help'", command ? command->name : "",
                      command ? " " : "");
    }
    (void)fputc('\n', stderr);
    funlockfile(stderr);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_message(NULL, format, arguments);
    va_end(arguments);
}

int cli_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_message(NULL, format, arguments);
    va_end(arguments);
    return CLI_FAILED;
}

int cli_usage(const cli_t *cli, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_message(cli, format, arguments);
    va_end(arguments);
    return CLI_USAGE;
}

void cli_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    results_lost |= put_formatted(stdout, format, arguments) < 0;
    va_end(arguments);
    (void)putchar('\n');
}

int cli_flush(void)
{
    int cause = fflush(stdout) != 0 ? errno : 0;
    if (!ferror(stdout) && !results_lost) {
        return CLI_OK;
    }
    /* A reader that has gone, as `head` does once it has enough, needs no explanation. */
    struct pollfd reader = {.fd = STDOUT_FILENO};
    if (poll(&reader, 1, 0) == 1 && reader.revents & POLLERR) {
        return CLI_FAILED;
    }
    return cli_fail("cannot write to standard output%s%s", cause ? ": " : "",
                    cause ? strerror(cause) : "");
}

int cli_print_credential(const char *credential, const char *remedy)
{
    cli_print("%s", credential);
    if (cli_flush() != CLI_OK) {
        return cli_fail("the change is stored; 'millennium %s' replaces what was lost", remedy);
    }
    return CLI_OK;
}
