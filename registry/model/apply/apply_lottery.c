/* The events about the lottery. */
#include <string.h>

#include "registry/model/apply/apply.h"

static bool copy_hex(char to[LOTTERY_HEX_SIZE], const char *text)
{
    size_t size = strlen(text) + 1;
    return size <= LOTTERY_HEX_SIZE && memcpy(to, text, size);
}

static void forget_lottery(term_t *term)
{
    for (size_t i = 0; i < term->students.count; i++) {
        student_t *student = term->students.items[i];
        mmpool_tree_free(student->ballot);
        mmpool_tree_free(student->receipt);
        student->ballot = NULL;
        student->receipt = NULL;
    }
    mmpool_tree_free(term->lottery.spec);
    mmpool_tree_free(term->lottery.value);
    index_clear(&term->lottery.sections);
    term->lottery = (lottery_t){0};
    term->agenda_version++;
}

static int index_sections(lottery_spec_t *spec, index_t *sections)
{
    for (size_t i = 0; i < spec->section_count; i++) {
        const char *id = spec->sections[i].name;
        if (!index_find(sections, id) && index_add(sections, id, spec) < 0) {
            index_clear(sections);
            return -1;
        }
    }
    return 0;
}

apply_status_t apply_lottery_scheduled(const step_t *step)
{
    lottery_t *lottery = &step->term->lottery;
    if (strlen(step->event->name) >= sizeof lottery->seed_hash) {
        return APPLY_DAMAGED;
    }
    index_t sections = {0};
    lottery_spec_t *spec = step_keep_record(step);
    if (!spec || index_sections(spec, &sections) < 0) {
        mmpool_tree_free(spec);
        return APPLY_NO_MEMORY;
    }
    if (!term_lottery_pending(step->term)) {
        forget_lottery(step->term);
    }
    mmpool_tree_free(lottery->spec);
    index_clear(&lottery->sections);
    lottery->spec = spec;
    lottery->sections = sections;
    lottery->nonce = step->event->number;
    copy_hex(lottery->seed_hash, step->event->name);
    step->term->agenda_version++;
    return APPLY_OK;
}

apply_status_t apply_lottery_cancelled(const step_t *step)
{
    forget_lottery(step->term);
    return APPLY_OK;
}

apply_status_t apply_ballot_cast(const step_t *step)
{
    lottery_t *lottery = &step->term->lottery;
    bool withdrawn = ((const ballot_t *)step->event->record)->choice_count == 0;
    ballot_t *ballot = withdrawn ? NULL : step_keep_record(step);
    if (!ballot && !withdrawn) {
        return APPLY_NO_MEMORY;
    }
    lottery->ballots += ballot != NULL;
    lottery->ballots -= step->student->ballot != NULL;
    lottery->contested |= step->event->actor[0] != '\0';
    mmpool_tree_free(step->student->ballot);
    step->student->ballot = ballot;
    return APPLY_OK;
}

apply_status_t apply_lottery_closed(const step_t *step)
{
    if (!term_lottery_pending(step->term) ||
        !copy_hex(step->term->lottery.sealed_seed, step->event->text)) {
        return APPLY_DAMAGED;
    }
    step->term->agenda_version++;
    return APPLY_OK;
}

apply_status_t apply_lottery_drawn(const step_t *step)
{
    lottery_t *lottery = &step->term->lottery;
    const event_t *event = step->event;
    if (!term_lottery_pending(step->term) || strlen(event->text) >= sizeof lottery->seed) {
        return APPLY_DAMAGED;
    }
    if (event->name) {
        size_t size = strlen(event->name) + 1;
        lottery->value = mmpool_tree_alloc(step->term->memory, size);
        if (!lottery->value) {
            return APPLY_NO_MEMORY;
        }
        memcpy(lottery->value, event->name, size);
    }
    copy_hex(lottery->seed, event->text);
    lottery->sealed_seed[0] = '\0';
    lottery->drawn_at = event->time;
    step->term->agenda_version++;
    return APPLY_OK;
}

apply_status_t apply_lottery_ordered(const step_t *step)
{
    lottery_t *lottery = &step->term->lottery;
    if (!lottery->seed[0] || !copy_hex(lottery->order_hash, step->event->name)) {
        return APPLY_DAMAGED;
    }
    lottery->ordered_seq = step->event->seq;
    return APPLY_OK;
}

apply_status_t apply_lottery_receipt(const step_t *step)
{
    if (!step->term->lottery.seed[0]) {
        return APPLY_DAMAGED;
    }
    event_t *receipt = step_keep_event(step, sizeof *receipt, 0);
    if (!receipt) {
        return APPLY_NO_MEMORY;
    }
    mmpool_tree_free(step->student->receipt);
    step->student->receipt = receipt;
    return APPLY_OK;
}
