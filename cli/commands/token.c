/* Staff and their named tokens. */
#include <string.h>

#include "cli/change.h"
#include "cli/commands.h"

static const char *join_subjects(mmpool_t *pool, const staff_spec_t *spec)
{
    mmpool_buf_t text;
    mmpool_buf_init(&text, pool);
    for (size_t i = 0; i < spec->subject_count; i++) {
        mmpool_buf_puts(&text, i > 0 ? "," : "");
        mmpool_buf_puts(&text, spec->subjects[i].name);
    }
    return mmpool_buf_string(&text);
}

/* Splits at commas and semicolons. Returns -1 without memory. */
static int split_subjects(mmpool_t *pool, const char *text, staff_spec_t *spec)
{
    group_t *subjects = MMPOOL_ARRAY(pool, group_t, strlen(text) + 1);
    spec->subjects = subjects;
    for (text += strspn(text, ",; "); subjects && *text; text += strspn(text, ",; ")) {
        size_t length = strcspn(text, ",;");
        while (text[length - 1] == ' ') {
            length--;
        }
        subjects[spec->subject_count].name = mmpool_strndup(pool, text, length);
        if (!subjects[spec->subject_count++].name) {
            return -1;
        }
        text += length;
    }
    return subjects ? 0 : -1;
}

static int run_list(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "name time actor role subjects sign_on", term->settings->timezone);
    for (const staff_t *member = term->staff; member; member = member->next) {
        const char *subjects = join_subjects(cli->pool, member->spec);
        if (!subjects) {
            return cli_fail("out of memory");
        }
        listing_text(&listing, member->grant.name);
        listing_instant(&listing, member->grant.time);
        listing_text(&listing, member->grant.actor);
        listing_text(&listing, member->spec->role);
        listing_text(&listing, subjects);
        listing_text(&listing, member->spec->sign_on);
    }
    return listing_print(&listing);
}

static int run_add(cli_t *cli)
{
    staff_spec_t spec = {.role = cli_option(cli, "role"), .sign_on = cli_option(cli, "sign-on")};
    const char *subjects = cli_option(cli, "subjects");
    if (subjects && split_subjects(cli->pool, subjects, &spec) < 0) {
        return cli_fail("out of memory");
    }
    cli_change_t change = {.order = {.name = cli->operands[0], .new_member = &spec},
                           .success = "added the token",
                           .remedy = "token add NAME"};
    return cli_change(cli, &change);
}

static int run_revoke(cli_t *cli)
{
    return cli_order(cli, (office_order_t){.name = cli->operands[0]}, "revoked the token");
}

const cli_command_t token_list_command = {
    .name = "token list",
    .summary = "list staff's tokens, by name and role",
    .run = run_list,
};

const cli_command_t token_add_command = {
    .name = "token add",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make and print a token for a member of staff",
    .details = "The journal records what is done with it as ROLE:NAME. An instructor's sections\n"
               "are those with NAME, or the sign-on, in their field instructor_logins.",
    .options =
        (const cli_option_t[]){
            {"role", "ROLE", "registrar (the default), department, instructor or helpdesk", false},
            {"subjects", "LIST", "a department's, such as MATH,STAT", false},
            {"sign-on", "ID", "the id or email with which they may use the school's sign-on",
             false},
            {0},
        },
    .action = &office_add_token,
    .run = run_add,
};

const cli_command_t token_revoke_command = {
    .name = "token revoke",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "void a token, and its sign-on",
    .details = "The last registrar's cannot be revoked: add another first.",
    .action = &office_revoke_token,
    .run = run_revoke,
};
