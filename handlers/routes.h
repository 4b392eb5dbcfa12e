/* Every route and its handler. docs/api.md and openapi.json describe them. */
#ifndef HANDLERS_ROUTES_H
#define HANDLERS_ROUTES_H

#include "handlers/core/call.h"

extern const routes_t all_routes;

/* site.c. site_page answers whatever no route took. */
void site_page(request_t *request);
void site_openapi(call_t *call);
void site_health(call_t *call);
void site_ready(call_t *call);

/* metrics.c */
void metrics_show(call_t *call);

/* auth/session.c */
void session_show(call_t *call);
void session_login(call_t *call);
void session_logout(call_t *call);
void session_registrar_login(call_t *call);

/* signon/sign_on.c */
void sign_on_start(call_t *call);
void sign_on_finish(call_t *call);

/* student/catalog.c */
void catalog_list(call_t *call);
void catalog_courses(call_t *call);
void catalog_show(call_t *call);
void catalog_subjects(call_t *call);
void catalog_live(call_t *call);

/* student/start.c, and the parts of its reply that other routes give too. They append the member
 * "subjects", the term's members, and the session's object; -1 means answered or refreshed. */
void start_show(call_t *call);
void catalog_render_subjects(call_t *call);
void schedule_render(call_t *call);
MUST_CHECK int session_render(call_t *call);

/* student/timetables.c. The second appends the member "nearest" to a student's refusal. */
void timetables_find(call_t *call);
void timetables_render_nearest(call_t *call, const change_t *refused);

/* student/changes.c */
void changes_make(call_t *call);
void changes_check(call_t *call);
void changes_wait(call_t *call);
void changes_stop_waiting(call_t *call);
void changes_withdraw(call_t *call);

/* student/consents.c */
void consents_ask(call_t *call);
void consents_retract(call_t *call);

/* student/rules.c */
void rules_list(call_t *call);
void rules_messages(call_t *call);

/* student/profile.c */
void profile_show(call_t *call);

/* student/me.c */
void me_cart(call_t *call);
void me_save_cart(call_t *call);

/* Appends the object of /me, with "cart" and "cart_etag" too. */
void me_render_with_cart(call_t *call, const student_t *student);

void me_ballot(call_t *call);
void me_save_ballot(call_t *call);
void me_notices(call_t *call);
void me_read_notices(call_t *call);
void me_calendar(call_t *call);

/* admin/term.c: the term's settings and its lottery. */
void schedule_show(call_t *call);
void schedule_edit(call_t *call);
void schedule_open(call_t *call);
void schedule_close(call_t *call);
void schedule_lottery(call_t *call);
void schedule_cancel_lottery(call_t *call);
void schedule_draw_lottery(call_t *call);

/* admin/sections.c */
void admin_show_section(call_t *call);
void admin_add_section(call_t *call);
void admin_edit_section(call_t *call);
void admin_cancel_section(call_t *call);

/* admin/roster.c */
void admin_roster(call_t *call);

/* admin/students.c */
void admin_list_students(call_t *call);
void admin_add_student(call_t *call);
void admin_edit_student(call_t *call);
void admin_cancel_student(call_t *call);
void admin_erase_student(call_t *call);
void admin_reissue_code(call_t *call);
void admin_complete_course(call_t *call);
void admin_grant_override(call_t *call);
void admin_revoke_override(call_t *call);

/* admin/timetables.c */
void admin_change_seats(call_t *call);
void admin_join_waitlist(call_t *call);
void admin_leave_waitlist(call_t *call);
void admin_withdraw(call_t *call);

/* admin/worklists.c */
void admin_list_consents(call_t *call);
void admin_grant_consent(call_t *call);
void admin_decline_consent(call_t *call);
void admin_recheck(call_t *call);
void admin_drop_unqualified(call_t *call);
void admin_list_short(call_t *call);
void admin_place_hold(call_t *call);
void admin_lift_hold(call_t *call);

/* admin/tokens.c */
void admin_list_tokens(call_t *call);
void admin_add_token(call_t *call);
void admin_revoke_token(call_t *call);
void admin_replace_key(call_t *call);
void admin_reissue_codes(call_t *call);
void admin_show_self(call_t *call);

/* admin/history.c */
void admin_student_history(call_t *call);
void admin_section_history(call_t *call);

/* admin/backup.c */
void admin_backup(call_t *call);

/* admin/mail.c */
void admin_mail_codes(call_t *call);
void admin_mail_test(call_t *call);

/* admin/dashboard.c */
void admin_dashboard(call_t *call);

/* admin/tables.c */
void admin_import(call_t *call);
void admin_export(call_t *call);

/* student/ballot.c */
void me_receipt(call_t *call);

/* admin/lottery.c */
void admin_show_lottery(call_t *call);

#endif
