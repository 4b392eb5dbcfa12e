/* The server's own messages, on standard error. */
#ifndef HANDLERS_CORE_LOG_H
#define HANDLERS_CORE_LOG_H

/* Writes one line, in which control characters become spaces. Any thread. */
void log_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
