/* Who can get in: staff, the term's key, and everyone's codes at once. */
#include "registry/files/table_writer.h"
#include "registry/office/actions.h"
#include "registry/rules/registrar.h"

static verdict_t add_token(office_order_t *order, draft_t *draft)
{
    staff_spec_t spec = *order->new_member;
    spec.role = spec.role ? spec.role : role_name(ROLE_REGISTRAR);
    access_new_token(order->credential);
    return staff_add(draft, order->name, &spec, order->credential);
}

static verdict_t revoke_token(office_order_t *order, draft_t *draft)
{
    return staff_revoke(draft, order->name);
}

static verdict_t replace_key(office_order_t *order, draft_t *draft)
{
    (void)order;
    return key_replace(draft);
}

/* The codes are kept before any is set, so that none is stored that nobody has. */
static verdict_t reissue_codes(office_order_t *order, draft_t *draft)
{
    const index_t *students = &draft->term->students;
    char *codes = mmpool_alloc(draft->pool, (students->count + 1) * ACCESS_CODE_SIZE);
    table_writer_t writer;
    table_writer_init(&writer, draft->pool, TABLE_WRITER_CSV);
    table_writer_row(&writer, (const char *[]){"student", "name", "code"}, 3);
    for (size_t i = 0; codes && i < students->count; i++) {
        const student_t *student = students->items[i];
        if (!student->cancelled) {
            char *code = codes + i * ACCESS_CODE_SIZE;
            access_new_code(code);
            table_writer_row(&writer, (const char *[]){student->id, student->spec->name, code}, 3);
            order->code_count++;
        }
    }
    size_t size;
    const char *text = table_writer_finish(&writer, NULL, &size);
    if (!codes || !text) {
        return VERDICT_FAILED;
    }
    order->codes = order->dry_run ? NULL : text;
    if (order->codes && order->keep_codes && order->keep_codes(order->context) < 0) {
        return VERDICT_REFUSED;
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < students->count && !verdict; i++) {
        const student_t *student = students->items[i];
        if (!student->cancelled) {
            verdict = student_set_code(draft, student->id, codes + i * ACCESS_CODE_SIZE);
        }
    }
    return verdict;
}

static void warn_of_added(const office_order_t *order, warnings_t *warnings)
{
    const staff_t *member = term_staff(warnings->term, order->name);
    if (member) {
        warn_of_staff(warnings, member);
    }
}

static void warn_of_key(const office_order_t *order, warnings_t *warnings)
{
    (void)order;
    warn_of_new_seed(warnings);
}

const office_action_t office_add_token = {.decide = add_token, .warn = warn_of_added};
const office_action_t office_revoke_token = {.decide = revoke_token};
const office_action_t office_replace_key = {.decide = replace_key, .warn = warn_of_key};
const office_action_t office_reissue_codes = {.decide = reissue_codes};
