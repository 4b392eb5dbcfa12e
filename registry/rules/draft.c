#include "registry/rules/draft.h"

#include <string.h>

#include "registry/model/text.h"

#define REASON_MAX 2000

void draft_init(draft_t *draft, term_t *term, mmpool_t *pool, int64_t now)
{
    *draft = (draft_t){.term = term, .pool = pool, .now = now, .actor = ""};
}

verdict_t draft_begin(draft_t *draft, const char *actor)
{
    draft->problems = NULL;
    draft->affected = NULL;
    if (!text_is_valid(actor)) {
        return draft_invalid(draft, "The name of whoever acts must be UTF-8 text.");
    }
    draft->actor = mmpool_strdup(draft->pool, actor);
    return draft->actor && term_link(draft->term) == 0 ? VERDICT_DONE : VERDICT_FAILED;
}

verdict_t draft_emit(draft_t *draft, event_t event)
{
    event.seq = draft->term->seq + 1;
    event.time = draft->now;
    event.actor = draft->actor;
    event_t *copy = event_copy(&event, draft->pool);
    if (!copy || !event_is_whole(copy)) {
        return VERDICT_FAILED;
    }
    edits_note(&draft->edits, draft->term, copy, draft->pool);
    if (term_apply(draft->term, copy) != APPLY_OK) {
        return VERDICT_FAILED;
    }
    *(draft->last ? &draft->last->next : &draft->first) = copy;
    draft->last = copy;
    draft->event_count++;
    return VERDICT_DONE;
}

verdict_t draft_tell(draft_t *draft, verdict_t verdict, const message_t *message)
{
    return problem_tell(draft->pool, &draft->problems, verdict, RULE_NONE, message);
}

verdict_t draft_student(draft_t *draft, const char *id, student_t **student)
{
    *student = id ? term_student(draft->term, id) : NULL;
    if (*student) {
        return VERDICT_DONE;
    }
    return draft_tell(draft, VERDICT_UNKNOWN,
                      text_is_id(id) ? MESSAGE(UNKNOWN_STUDENT_NAMED, .student = id)
                                     : MESSAGE(UNKNOWN_STUDENT_BAD_ID));
}

verdict_t draft_section(draft_t *draft, const char *id, section_t **section)
{
    *section = id ? term_section(draft->term, id) : NULL;
    return *section ? VERDICT_DONE : problem_no_section(draft->pool, &draft->problems, id);
}

verdict_t draft_notify(draft_t *draft, const student_t *student, const section_t *section,
                       message_t *message)
{
    if (section) {
        message->section = section->id;
        message->course = section->spec->course;
    }
    mmpool_buf_t out; /* the name, as notice.h describes it */
    mmpool_buf_init(&out, draft->pool);
    mmpool_buf_printf(&out, "%s {", message_code(message->id));
    message_write(message, &out);
    mmpool_buf_putc(&out, '}');
    const char *name = mmpool_buf_string(&out);
    const char *text = message_english(message, draft->pool);
    if (!name || !text) {
        return VERDICT_FAILED;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_NOTICE,
                                       .student = student->id,
                                       .section = message->section,
                                       .name = name,
                                       .text = text});
}

verdict_t draft_affect(draft_t *draft, rule_t rule, const message_t *message)
{
    problem_t **end = draft->affected ? &draft->last_affected->next : &draft->affected;
    verdict_t verdict = problem_tell(draft->pool, end, VERDICT_DONE, rule, message);
    if (!verdict) {
        draft->last_affected = *end;
        (*end)->student = (*end)->message->student;
    }
    return verdict;
}

verdict_t draft_require_reason(draft_t *draft, const char *reason)
{
    if (!reason || !reason[strspn(reason, " \t\r\n")]) {
        return draft_invalid(draft, "Give a reason; it is kept in the journal.");
    }
    if (strlen(reason) > REASON_MAX || !text_is_valid(reason)) {
        return draft_invalid(draft, "The reason must be text of %d bytes at most.", REASON_MAX);
    }
    return VERDICT_DONE;
}
