/* The registrar's commands about staff and the term's key. */
#include "registry/rules/registrar.h"

#include <sodium.h>

#include "registry/model/access.h"
#include "registry/model/text.h"
#include "registry/rules/lottery.h"
#include "registry/rules/new_id.h"

static verdict_t check_name(draft_t *draft, const char *name)
{
    if (!text_is_id(name)) {
        return draft_invalid(draft, "A token's name must be " TEXT_ID_RULE ".");
    }
    if (term_staff(draft->term, name)) {
        return draft_refuse(draft, VERDICT_REFUSED, "name_taken",
                            "There is a token named %s already.", name);
    }
    return new_id_check(draft, "name", name, false);
}

verdict_t registrar_add(draft_t *draft, const char *name, const char *token)
{
    char hash[TERM_HASH_TEXT_SIZE];
    access_hash_token(draft->term, token, hash);
    verdict_t verdict = check_name(draft, name);
    event_t added = {.kind = EVENT_REGISTRAR_ADDED, .name = name, .text = hash};
    return verdict ? verdict : draft_emit(draft, added);
}

static const char *spec_fault(const staff_spec_t *spec)
{
    role_t role = staff_role_named(spec->role);
    if (role == ROLE_NONE) {
        return "The role must be registrar, department, instructor or helpdesk.";
    }
    if ((role == ROLE_DEPARTMENT) != (spec->subject_count > 0)) {
        return "A department must have subjects, and no other role can.";
    }
    for (size_t i = 0; i < spec->subject_count; i++) {
        if (!text_is_id(spec->subjects[i].name)) {
            return "A subject must be " TEXT_ID_RULE ".";
        }
    }
    if (!text_is_empty(spec->sign_on) && !text_is_id(spec->sign_on)) {
        return "The id or email for sign-on must be " TEXT_ID_RULE ".";
    }
    return NULL;
}

verdict_t staff_add(draft_t *draft, const char *name, const staff_spec_t *spec, const char *token)
{
    const char *fault = spec_fault(spec);
    verdict_t verdict = fault ? draft_invalid(draft, "%s", fault) : check_name(draft, name);
    if (verdict) {
        return verdict;
    }
    if (staff_role_named(spec->role) == ROLE_REGISTRAR && text_is_empty(spec->sign_on)) {
        return registrar_add(draft, name, token);
    }
    const staff_t *other = term_staff_by_sign_on(draft->term, spec->sign_on);
    if (other) {
        return draft_refuse(draft, VERDICT_REFUSED, "name_taken", "%s signs on as %s already.",
                            spec->sign_on, other->grant.name);
    }
    char hash[TERM_HASH_TEXT_SIZE];
    access_hash_token(draft->term, token, hash);
    verdict = draft_emit(draft, (event_t){.kind = EVENT_STAFF_ADDED, .name = name, .record = spec});
    event_t issued = {.kind = EVENT_STAFF_TOKEN_ISSUED, .name = name, .text = hash};
    return verdict ? verdict : draft_emit(draft, issued);
}

static verdict_t find_member(draft_t *draft, const char *name, const staff_t **member)
{
    *member = name ? term_staff(draft->term, name) : NULL;
    if (*member) {
        return VERDICT_DONE;
    }
    return draft_refuse(draft, VERDICT_UNKNOWN, "unknown_token", "There is no token named %s.",
                        text_is_id(name) ? name : "so");
}

verdict_t staff_revoke(draft_t *draft, const char *name)
{
    const staff_t *member;
    verdict_t verdict = find_member(draft, name, &member);
    if (!member) {
        return verdict;
    }
    const staff_t *other = draft->term->staff;
    while (other && (other == member || other->role != ROLE_REGISTRAR)) {
        other = other->next;
    }
    if (!other) {
        return draft_refuse(
            draft, VERDICT_REFUSED, "last_registrar",
            "This is the last token of a registrar. Add another before revoking it.");
    }
    return draft_emit(draft, (event_t){.kind = EVENT_REGISTRAR_REVOKED, .name = name});
}

verdict_t staff_sign_out(draft_t *draft, const char *name)
{
    const staff_t *member;
    verdict_t verdict = find_member(draft, name, &member);
    if (!member) {
        return verdict;
    }
    if (member->grant.kind == EVENT_STAFF_ADDED) {
        return draft_emit(draft, (event_t){.kind = EVENT_STAFF_SIGNED_OUT, .name = name});
    }
    /* Signing out must not raise the format under servers that are yet to be upgraded. Release 1
     * reads this pair as the same token granted anew, and so ends the same sessions. */
    event_t event = {.kind = EVENT_REGISTRAR_REVOKED, .name = name, .number = REGISTRAR_SIGNS_OUT};
    verdict = draft_emit(draft, event);
    event.kind = EVENT_REGISTRAR_ADDED;
    event.text = member->token_hash;
    return verdict ? verdict : draft_emit(draft, event);
}

verdict_t key_replace(draft_t *draft)
{
    unsigned char random[TERM_SECRET_SIZE];
    char key[sizeof draft->term->key];
    randombytes_buf(random, sizeof random);
    sodium_bin2hex(key, sizeof key, random, sizeof random);
    verdict_t verdict = draft_emit(draft, (event_t){.kind = EVENT_KEY_REPLACED, .text = key});
    return verdict ? verdict : lottery_reseed(draft);
}
