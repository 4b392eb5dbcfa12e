#include "handlers/student/ballot.h"

#include <sodium.h>

#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/rules/lottery/explain.h"
#include "registry/rules/lottery/line.h"

void ballot_render_members(mmpool_buf_t *out, const void *record)
{
    const ballot_t *ballot = record;
    render_open(out, "choices", '[');
    for (size_t i = 0; i < ballot->choice_count; i++) {
        render_open(out, NULL, '{');
        record_write_members(&change_type, &ballot->choices[i].change, true, out);
        if (ballot->choices[i].one_of != UNSET) {
            render_int(out, "one_of", ballot->choices[i].one_of);
        }
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    ballot_t limits = *ballot;
    limits.choice_count = 0;
    record_write_members(&ballot_type, &limits, false, out);
}

void ballot_render_warnings(call_t *call, const student_t *student)
{
    mmpool_buf_t *out = &call->request->reply;
    const explaining_t to = {call->term, student, calendar_now(), call->request->pool};
    bool has_any = false;
    bool is_pending = student->ballot && term_lottery_pending(call->term);
    for (size_t i = 0; is_pending && i < student->ballot->choice_count; i++) {
        problem_t *said = NULL;
        out->failed |= explain_choice(&to, i, &said) < 0;
        if (!said) {
            continue;
        }
        if (!has_any) {
            render_open(out, "warnings", '[');
        }
        has_any = true;
        render_open(out, NULL, '{');
        render_int(out, "rank", (int64_t)i + 1);
        render_problems(out, "problems", said);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_puts(out, has_any ? "]" : "");
}

static void render_id(mmpool_buf_t *out, const char *id)
{
    json_put_comma(out);
    json_put_string(out, id);
}

static void render_if(mmpool_buf_t *out, const char *key, bool is_set, int64_t value)
{
    if (is_set) {
        render_int(out, key, value);
    } else {
        render_text(out, key, NULL);
    }
}

static void render_result(const explaining_t *to, const ballot_t *ballot, const receipt_t *receipt,
                          size_t index, mmpool_buf_t *out)
{
    const result_t *result = &receipt->results[index];
    const change_t *choice = &ballot->choices[index].change;
    render_open(out, NULL, '{');
    render_int(out, "rank", (int64_t)index + 1);
    render_open(out, "sections", '[');
    for (size_t i = 0; i < choice->add_count; i++) {
        render_id(out, choice->add[i].section);
    }
    mmpool_buf_putc(out, ']');
    render_text(out, "outcome", fate_name(result->fate));
    render_int(out, "turn", result->turn);
    render_if(out, "filled_at", result->section != NULL, result->filled);
    render_open(out, "rules", '[');
    for (int bit = 0; bit < RULE_COUNT; bit++) {
        if (result->rules & rule_table[bit].bit) {
            render_id(out, rule_table[bit].code);
        }
    }
    mmpool_buf_putc(out, ']');
    problem_t *said = NULL;
    out->failed |= explain_result(to, receipt, index, &said) < 0;
    render_problems(out, "explanation", said);
    mmpool_buf_putc(out, '}');
}

static void render_receipt(const explaining_t *to, const receipt_t *receipt, mmpool_buf_t *out)
{
    const lottery_t *lottery = &to->term->lottery;
    const ballot_t *ballot = to->student->ballot ? to->student->ballot : &no_ballot;
    char ticket[LOTTERY_HEX_SIZE];
    entrant_t entrant = line_enter(lottery, to->student);
    render_open(out, "receipt", '{');
    render_text(out, "ticket", sodium_bin2hex(ticket, sizeof ticket, entrant.ticket, TICKET_SIZE));
    render_if(out, "place", receipt->place > 0, receipt->place);
    render_int(out, "entrants", (int64_t)lottery->ballots);
    render_open(out, "choices", '[');
    for (size_t i = 0; i < ballot->choice_count; i++) {
        render_result(to, ballot, receipt, i, out);
    }
    mmpool_buf_putc(out, ']');
    render_open(out, "placed", '[');
    for (size_t i = ballot->choice_count; i < receipt->count; i++) {
        render_id(out, receipt->results[i].section->id);
    }
    mmpool_buf_puts(out, "]}");
}

void me_receipt(call_t *call)
{
    const student_t *student = call_student(call);
    if (!student) {
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    receipt_t receipt;
    result_t room[RECEIPT_MAX_RESULTS];
    mmpool_buf_putc(out, '{');
    if (receipt_read(call->term, student, &receipt, room)) {
        render_receipt(&(explaining_t){call->term, student, calendar_now(), call->request->pool},
                       &receipt, out);
    } else {
        render_text(out, "receipt", NULL);
    }
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}
