/* Handing one message to the school's mail server. */
#ifndef HANDLERS_MAIL_SMTP_H
#define HANDLERS_MAIL_SMTP_H

#include <stdatomic.h>

#include "handlers/mail/options.h"
#include "handlers/remote/errand.h"
#include "registry/office/mail.h"

/* For a message that someone is waiting for. */
#define SMTP_TEST_MS 20000

/* The caller fills in the members before `report`, and keeps what they point to. */
typedef struct {
    errand_t errand;
    void *data; /* the caller's */
    const mail_route_t *route;
    const char *to;           /* an address that mail_is_address accepts */
    const char *message;      /* from compose.h */
    const atomic_bool *abort; /* gives up, unless the message is already on its way; or NULL */

    mail_report_t report;
} delivery_t;

/* An errand's `run`, where the errand is a delivery's. */
void smtp_deliver(errand_t *errand);

#endif
