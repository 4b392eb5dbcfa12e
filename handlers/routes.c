#include "handlers/routes.h"

#define ANYONE ROLE_NONE
#define STUDENT ROLE_STUDENT
#define REGISTRAR ROLE_REGISTRAR

/* Who else may use a registrar's route. */
#define OWNERS (ROUTE_DEPARTMENT | ROUTE_INSTRUCTOR)
#define ALL_STAFF (ROUTE_DEPARTMENT | ROUTE_INSTRUCTOR | ROUTE_HELPDESK)

#define CATALOG_QUERY                                                                              \
    "q sort subject course id... day... from until credits min_credits max_credits open full "     \
    "waitlisted beside... limit cursor"

/* The router tries these in order, so the busiest come first. */
static const route_t api_routes[] = {
    {METHOD_GET, ANYONE, "/sections/{id}", catalog_show, 0, ""},
    {METHOD_GET, ANYONE, "/sections", catalog_list, 0, CATALOG_QUERY " fits cart eligible"},
    {METHOD_GET, ANYONE, "/courses", catalog_courses, 0,
     CATALOG_QUERY " fits cart eligible expand"},
    {METHOD_GET, ANYONE, "/start", start_show, ROUTE_PRIVATE, ""},
    {METHOD_POST, STUDENT, "/me/changes", changes_make, 0, "dry_run nearest from_cart"},
    {METHOD_POST, ANYONE, "/login", session_login, ROUTE_PRIVATE, "me"},
    {METHOD_GET, STUDENT, "/me", profile_show, 0, ""},
    {METHOD_GET, ANYONE, "/term", schedule_show, ROUTE_PRIVATE, ""},
    {METHOD_GET, ANYONE, "/subjects", catalog_subjects, 0, ""},
    {METHOD_GET, ANYONE, "/live", catalog_live, ROUTE_NO_BARRIER, "since brief"},
    {METHOD_GET, ANYONE, "/session", session_show, ROUTE_PRIVATE, ""},
    {METHOD_GET, ANYONE, "/messages", rules_messages, ROUTE_NO_BARRIER, ""},
    {METHOD_GET, ANYONE, "/rules", rules_list, ROUTE_NO_BARRIER, ""},
    {METHOD_POST, STUDENT, "/logout", session_logout, ROUTE_RESERVE, ""},

    {METHOD_POST, STUDENT, "/me/timetables", timetables_find, 0, ""},
    {METHOD_POST, STUDENT, "/me/check", changes_check, 0, ""},
    {METHOD_POST, STUDENT, "/me/waitlist", changes_wait, 0, ""},
    {METHOD_DELETE, STUDENT, "/me/waitlist/{id}", changes_stop_waiting, 0, ""},
    {METHOD_POST, STUDENT, "/me/withdrawals", changes_withdraw, 0, ""},
    {METHOD_PUT, STUDENT, "/me/consents/{id}", consents_ask, 0, ""},
    {METHOD_DELETE, STUDENT, "/me/consents/{id}", consents_retract, 0, ""},
    {METHOD_GET, STUDENT, "/me/cart", me_cart, 0, ""},
    {METHOD_PUT, STUDENT, "/me/cart", me_save_cart, 0, "check"},
    {METHOD_GET, STUDENT, "/me/ballot", me_ballot, 0, ""},
    {METHOD_PUT, STUDENT, "/me/ballot", me_save_ballot, 0, ""},
    {METHOD_GET, STUDENT, "/me/receipt", me_receipt, 0, ""},
    {METHOD_GET, STUDENT, "/me/notices", me_notices, 0, ""},
    {METHOD_POST, STUDENT, "/me/notices/read", me_read_notices, 0, ""},
    {METHOD_GET, STUDENT, "/me/calendar.ics", me_calendar, 0, ""},

    {METHOD_POST, ANYONE, "/admin/login", session_registrar_login, ROUTE_PRIVATE, ""},
    {METHOD_POST, REGISTRAR, "/admin/logout", session_logout, ALL_STAFF, ""},
    {METHOD_GET, REGISTRAR, "/admin/me", admin_show_self, ALL_STAFF, ""},
    {METHOD_GET, REGISTRAR, "/admin/dashboard", admin_dashboard, 0, ""},
    {METHOD_POST, REGISTRAR, "/admin/import/{table}", admin_import, ROUTE_UPLOAD,
     "dry_run encoding sheet override_reason map... set... where... sync cancel_missing "
     "revive allow_removals"},
    {METHOD_GET, REGISTRAR, "/admin/export/{table}", admin_export, 0, "format since"},
    {METHOD_GET, REGISTRAR, "/admin/backup", admin_backup, 0, ""},
    {METHOD_GET, REGISTRAR, "/admin/term", schedule_show, 0, ""},
    {METHOD_PATCH, REGISTRAR, "/admin/term", schedule_edit, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/open", schedule_open, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/close", schedule_close, 0, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/lottery", admin_show_lottery, 0, ""},
    {METHOD_PUT, REGISTRAR, "/admin/lottery", schedule_lottery, 0, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/lottery", schedule_cancel_lottery, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/lottery/draw", schedule_draw_lottery, 0, "value dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/mail/codes", admin_mail_codes, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/mail/test", admin_mail_test, 0, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/consents", admin_list_consents, OWNERS, ""},
    {METHOD_GET, REGISTRAR, "/admin/recheck", admin_recheck, 0, ""},
    {METHOD_POST, REGISTRAR, "/admin/recheck/drop", admin_drop_unqualified, 0, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/blocks/short", admin_list_short, 0, ""},
    {METHOD_GET, REGISTRAR, "/admin/tokens", admin_list_tokens, 0, ""},
    {METHOD_POST, REGISTRAR, "/admin/tokens", admin_add_token, 0, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/tokens/{name}", admin_revoke_token, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/key", admin_replace_key, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/codes", admin_reissue_codes, 0, "dry_run"},

    {METHOD_GET, REGISTRAR, "/admin/sections", catalog_list, 0, CATALOG_QUERY},
    {METHOD_POST, REGISTRAR, "/admin/sections", admin_add_section, ROUTE_DEPARTMENT, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/sections/{id}", admin_show_section, OWNERS, ""},
    {METHOD_PATCH, REGISTRAR, "/admin/sections/{id}", admin_edit_section, ROUTE_DEPARTMENT,
     "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/sections/{id}", admin_cancel_section, ROUTE_DEPARTMENT,
     "reason dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/sections/{id}/roster", admin_roster, OWNERS, "format"},
    {METHOD_POST, REGISTRAR, "/admin/sections/{id}/consents/{student}/grant", admin_grant_consent,
     OWNERS, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/sections/{id}/consents/{student}/decline",
     admin_decline_consent, OWNERS, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/sections/{id}/history", admin_section_history, 0,
     "limit cursor"},

    {METHOD_GET, REGISTRAR, "/admin/students", admin_list_students, ROUTE_HELPDESK,
     "q group hold limit cursor"},
    {METHOD_POST, REGISTRAR, "/admin/students", admin_add_student, 0, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/students/{id}", profile_show, ROUTE_HELPDESK, ""},
    {METHOD_PATCH, REGISTRAR, "/admin/students/{id}", admin_edit_student, 0, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/students/{id}", admin_cancel_student, 0, "reason dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/erase", admin_erase_student, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/code", admin_reissue_code, ROUTE_HELPDESK,
     "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/changes", admin_change_seats, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/waitlist", admin_join_waitlist, 0, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/students/{id}/waitlist/{section}", admin_leave_waitlist, 0,
     "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/withdrawals", admin_withdraw, 0, "dry_run"},
    {METHOD_PUT, REGISTRAR, "/admin/students/{id}/holds/{name}", admin_place_hold, 0, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/students/{id}/holds/{name}", admin_lift_hold, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/completed", admin_complete_course, 0, "dry_run"},
    {METHOD_POST, REGISTRAR, "/admin/students/{id}/overrides", admin_grant_override,
     ROUTE_DEPARTMENT, "dry_run"},
    {METHOD_DELETE, REGISTRAR, "/admin/students/{id}/overrides/{section}/{rule}",
     admin_revoke_override, ROUTE_DEPARTMENT, "dry_run"},
    {METHOD_GET, REGISTRAR, "/admin/students/{id}/receipt", me_receipt, ROUTE_HELPDESK, ""},
    {METHOD_GET, REGISTRAR, "/admin/students/{id}/history", admin_student_history, 0,
     "limit cursor"},
    {0},
};

static const route_t site_routes[] = {
    {METHOD_GET, ANYONE, "/healthz", site_health, ROUTE_PRIVATE | ROUTE_NO_BARRIER, ""},
    {METHOD_GET, ANYONE, "/readyz", site_ready, ROUTE_PRIVATE | ROUTE_NO_BARRIER, ""},
    {METHOD_GET, ANYONE, "/metrics", metrics_show, ROUTE_PRIVATE | ROUTE_NO_BARRIER, ""},
    {METHOD_GET, ANYONE, "/openapi.json", site_openapi, ROUTE_NO_BARRIER, ""},
    {METHOD_GET, ANYONE, "/sso", sign_on_start, ROUTE_PRIVATE, "return staff"},
    {METHOD_GET, ANYONE, "/sso/callback", sign_on_finish, ROUTE_PRIVATE,
     "state code ticket iss error"},
    {0},
};

const routes_t all_routes = {api_routes, site_routes, site_page};
