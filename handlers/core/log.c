#include "handlers/core/log.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

void log_note(const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *at = line; *at; at++) {
        if (iscntrl((unsigned char)*at)) {
            *at = ' ';
        }
    }
    (void)fprintf(stderr, "millennium: %s\n", line);
}
