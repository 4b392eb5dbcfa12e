/* A student's requests for consent. */
#include "handlers/core/args.h"
#include "handlers/routes.h"
#include "registry/rules/consent.h"

typedef struct {
    const char *note;
} plea_t;

static const field_t plea_fields[] = {
    ARGS_FIELD(plea_t, note, TEXT),
    {0},
};
static const record_type_t plea_type = {.size = sizeof(plea_t), .fields = plea_fields};

static verdict_t decide_ask(call_t *call, draft_t *draft)
{
    const plea_t *plea = call->data;
    return consent_ask(draft, call_student_id(call), call->params[0], plea->note);
}

void consents_ask(call_t *call)
{
    if (args_record(call, &plea_type)) {
        call_submit(call, decide_ask, profile_show);
    }
}

static verdict_t decide_retract(call_t *call, draft_t *draft)
{
    return consent_retract(draft, call_student_id(call), call->params[0]);
}

void consents_retract(call_t *call)
{
    call_submit(call, decide_retract, profile_show);
}
