#include "cli/commands.h"

#include <string.h>

const cli_command_t *const cli_commands[] = {
    &init_command,
    &import_command,
    &export_command,
    &open_command,
    &close_command,
    &serve_command,
    &term_show_command,
    &term_set_command,
    &term_window_command,
    &course_list_command,
    &section_list_command,
    &section_show_command,
    &section_add_command,
    &section_edit_command,
    &section_cancel_command,
    &section_roster_command,
    &section_history_command,
    &student_list_command,
    &student_show_command,
    &student_add_command,
    &student_edit_command,
    &student_cancel_command,
    &student_code_command,
    &student_complete_command,
    &student_history_command,
    &student_calendar_command,
    &student_timetables_command,
    &enroll_command,
    &drop_command,
    &waitlist_show_command,
    &waitlist_join_command,
    &waitlist_leave_command,
    &override_list_command,
    &override_grant_command,
    &override_revoke_command,
    &lottery_schedule_command,
    &lottery_status_command,
    &lottery_draw_command,
    &lottery_cancel_command,
    &token_list_command,
    &token_add_command,
    &token_revoke_command,
    &key_replace_command,
    &code_reissue_command,
    &verify_command,
    &backup_command,
    &copy_command,
    &health_command,
    NULL,
};

bool command_is_in_family(const cli_command_t *command, const char *family)
{
    size_t length = strlen(family);
    return strncmp(command->name, family, length) == 0 && command->name[length] == ' ';
}
