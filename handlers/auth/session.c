/* Signing in and out. Every sign-in first catches up with other processes, since a copy that is
 * behind could refuse a new code, take a replaced one, or sign a token that is already void. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/rules/registrar.h"
#include "registry/rules/student.h"

typedef struct {
    const char *student, *code, *token;
} login_t;

static const field_t student_fields[] = {
    ARGS_FIELD(login_t, student, TEXT),
    ARGS_FIELD(login_t, code, TEXT),
    {0},
};
static const field_t registrar_fields[] = {ARGS_FIELD(login_t, token, TEXT), {0}};
static const record_type_t student_login = {sizeof(login_t), student_fields, false};
static const record_type_t registrar_login = {sizeof(login_t), registrar_fields, false};

/* With `shown`, the reply has that student's record too. */
static void accept_login(call_t *call, identity_t identity, const student_t *shown)
{
    mmpool_buf_t *out = &call->request->reply;
    char token[TOKEN_SIZE];
    int64_t expires_at = identity_issue(call->request, call->term, &identity, token);
    mmpool_buf_putc(out, '{');
    if (identity.role == ROLE_STUDENT) {
        render_text(out, "token", token);
    } else {
        render_text(out, "name", identity.subject);
    }
    render_instant(out, "expires_at", expires_at);
    if (shown) {
        call->identity = identity;
        json_put_key(out, "me");
        me_render_with_cart(call, shown);
    }
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

void session_login(call_t *call)
{
    if (call->worker->app->options.sign_on.no_codes) {
        call_tell(call, 403, MESSAGE(CODES_OFF));
        return;
    }
    if (call_refresh(call)) {
        return;
    }
    const login_t *login = args_record(call, &student_login);
    bool with_record = false;
    if (!login || args_flag(call, "me", &with_record) < 0 ||
        args_require(call, "student", login->student) < 0 ||
        args_require(call, "code", login->code) < 0) {
        return;
    }
    char id[DIRECTORY_NAME_SIZE];
    const student_t *student;
    directory_tidy(login->student, NULL, id);
    /* An imported id may itself end in a no-break space. */
    const char *typed = term_student(call->term, login->student) ? login->student : id;
    if (directory_find(&call->worker->directory, call->term, DIRECTORY_BY_ID, typed, &student) <
        0) {
        reply_out_of_memory(call->request);
        return;
    }
    student = access_student(call->term, student ? student->id : "", login->code);
    if (!student) {
        call_tell(call, 401, MESSAGE(CREDENTIALS_CODE));
        return;
    }
    accept_login(call, identity_of_student(call->term, student), with_record ? student : NULL);
}

void session_registrar_login(call_t *call)
{
    if (call_refresh(call)) {
        return;
    }
    const login_t *login = args_record(call, &registrar_login);
    if (!login) {
        return;
    }
    const staff_t *member = login->token ? access_staff(call->term, login->token) : NULL;
    if (!member) {
        call_tell(call, 401, MESSAGE(CREDENTIALS_TOKEN));
        return;
    }
    accept_login(call, identity_of_staff(call->term, member), NULL);
}

static void answer_sign_out(call_t *call)
{
    identity_clear_cookie(call->request, call->identity.role);
    mmpool_buf_puts(&call->request->reply, "{}");
    call_send(call, 200);
}

static verdict_t decide_sign_out(call_t *call, draft_t *draft)
{
    const identity_t *identity = &call->identity;
    return identity->role == ROLE_STUDENT ? student_sign_out(draft, identity->subject)
                                          : staff_sign_out(draft, identity->subject);
}

void session_logout(call_t *call)
{
    call_submit(call, decide_sign_out, answer_sign_out);
}

int session_render(call_t *call)
{
    static const role_t roles[] = {ROLE_STUDENT, ROLE_REGISTRAR};
    const char *subjects[2];
    for (size_t i = 0; i < 2; i++) {
        identity_t found = {0};
        identity_status_t status = identity_find(call->request, call->term, roles[i], &found);
        if (status == IDENTITY_NO_MEMORY) {
            reply_out_of_memory(call->request);
            return -1;
        }
        if (status == IDENTITY_UNKNOWN && call_refresh(call)) {
            return -1;
        }
        subjects[i] = role_is_staff(found.role) == role_is_staff(roles[i]) ? found.subject : NULL;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "student", subjects[0]);
    render_text(out, "registrar", subjects[1]);
    mmpool_buf_putc(out, '}');
    return 0;
}

void session_show(call_t *call)
{
    if (session_render(call) == 0) {
        call_send(call, 200);
    }
}
