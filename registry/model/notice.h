/* A notice keeps its message's key and values, so that it can be read in any language. They follow
 * its kind in the event's name: `promoted {"key":"promoted.by_waitlist","values":{...}}`. Release 1
 * passes a name on as it is, so this needs no new format, and a promotion in the middle of an
 * upgrade does not stop the servers that are still old. Safe on any thread. */
#ifndef REGISTRY_MODEL_NOTICE_H
#define REGISTRY_MODEL_NOTICE_H

#include "registry/model/event.h"

#define NOTICE_KIND_SIZE 64

/* The name of any event, without a notice's key and values. It is in the event or in `buffer`. */
const char *notice_plain_name(const event_t *event, char buffer[NOTICE_KIND_SIZE]);

/* Appends the members "key" and "values" to an open JSON object, if the notice has them. */
void notice_write_message(const event_t *notice, mmpool_buf_t *out);

#endif
