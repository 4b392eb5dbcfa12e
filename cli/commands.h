/* The subcommands, and how the command line leads to one. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "base/result.h"
#include "cli/cli.h"
#include "registry/rules/rule.h"

#define DEFAULT_DATABASE "millennium.db"
#define FIRST_REGISTRAR "registrar"

#define RULE_AS_HELP(name, code, topic, title) "\n  " #code ": " title
#define RULES_HELP "The rules are:" RULE_MAP(RULE_AS_HELP)

/* The options that `serve` and `mail test` share. */
#define MAIL_OPTIONS                                                                               \
    {"smtp-url", "URL", "mail through this server; best set as MILLENNIUM_SMTP_URL", false},       \
        {"mail-from", "ADDRESS", "the sender of mail (default: the URL's user)", false},           \
    {                                                                                              \
        "ca-file", "FILE", "authorities to trust, in place of the system's", false                 \
    }

extern const cli_command_t init_command, import_command, export_command, open_command,
    close_command, serve_command, term_show_command, term_set_command, term_window_command,
    course_list_command, section_list_command, student_timetables_command, section_show_command,
    section_add_command, section_edit_command, section_cancel_command, section_roster_command,
    section_history_command, student_list_command, student_show_command, student_add_command,
    student_edit_command, student_cancel_command, student_erase_command, student_code_command,
    student_complete_command, student_history_command, student_calendar_command, enroll_command,
    drop_command, withdraw_command, recheck_command, consent_list_command, consent_grant_command,
    consent_decline_command, block_short_command, hold_place_command, hold_lift_command,
    waitlist_show_command, waitlist_join_command, waitlist_leave_command, override_list_command,
    override_grant_command, override_revoke_command, lottery_schedule_command,
    lottery_status_command, lottery_demand_command, lottery_draw_command, lottery_results_command,
    lottery_receipt_command, lottery_cancel_command, token_list_command, token_add_command,
    token_revoke_command, key_replace_command, code_reissue_command, mail_status_command,
    mail_failures_command, mail_codes_command, mail_test_command, verify_command, backup_command,
    copy_command, health_command;

/* In the order of --help, and then NULL. */
extern const cli_command_t *const cli_commands[];

/* The options that every command takes, and that every one with an action takes. */
extern const cli_option_t cli_common_options[], cli_action_options[];

/* An option as it was given. */
typedef struct cli_argument {
    const char *name;
    const char *value;
} cli_argument_t;

/* The command's option whose name is these `length` bytes, or NULL. */
const cli_option_t *command_find_option(const cli_command_t *command, const char *name,
                                        size_t length);

/* Sorts the command line into options and operands, and sets `command` if it names one. If it
 * does not, every word is left as an operand. Returns an exit status. */
MUST_CHECK int cli_parse(cli_t *cli, int argc, char **argv);

/* Whether the option is on the command line itself, and not just in the environment. */
bool cli_option_is_explicit(const cli_t *cli, const char *name);

/* Checks the options, their variables and the number of operands against `command`. */
MUST_CHECK int cli_check(const cli_t *cli);

/* Whether the command's name is two words, of which this is the first. */
bool command_is_in_family(const cli_command_t *command, const char *family);

/* Help on standard output: for the whole program, for one family such as "section", and for one
 * command. */
void help_overview(void);
void help_family(const char *family);
void help_command(const cli_command_t *command);

#endif
