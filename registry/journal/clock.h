/* Time for deadlines and pauses. The time of day is in registry/model/calendar.h. */
#ifndef REGISTRY_JOURNAL_CLOCK_H
#define REGISTRY_JOURNAL_CLOCK_H

#include <stdint.h>

/* Microseconds and milliseconds on a clock that never steps. */
int64_t monotonic_us(void);
int64_t monotonic_ms(void);

/* Pauses the calling thread. */
void sleep_us(long microseconds);

#endif
