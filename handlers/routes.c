#include "handlers/routes.h"

#define ANYONE ROLE_NONE
#define STUDENT ROLE_STUDENT
#define REGISTRAR ROLE_REGISTRAR

/* The router tries these in order, so the busiest come first. */
const route_t api_routes[] = {
    {METHOD_GET, "/sections/{id}", ANYONE, catalog_show, 0},
    {METHOD_GET, "/sections", ANYONE, catalog_list, 0},
    {METHOD_POST, "/me/changes", STUDENT, changes_make, 0},
    {METHOD_POST, "/login", ANYONE, session_login, ROUTE_PRIVATE},
    {METHOD_GET, "/me", STUDENT, profile_show, 0},
    {METHOD_GET, "/term", ANYONE, schedule_show, ROUTE_PRIVATE},
    {METHOD_GET, "/subjects", ANYONE, catalog_subjects, 0},
    {METHOD_GET, "/live", ANYONE, catalog_live, ROUTE_NO_BARRIER},
    {METHOD_GET, "/session", ANYONE, session_show, ROUTE_PRIVATE},
    {METHOD_POST, "/logout", STUDENT, session_logout, 0},

    {METHOD_POST, "/me/check", STUDENT, changes_check, 0},
    {METHOD_POST, "/me/waitlist", STUDENT, changes_wait, 0},
    {METHOD_DELETE, "/me/waitlist/{id}", STUDENT, changes_stop_waiting, 0},
    {METHOD_GET, "/me/cart", STUDENT, me_cart, 0},
    {METHOD_PUT, "/me/cart", STUDENT, me_save_cart, 0},
    {METHOD_GET, "/me/ballot", STUDENT, me_ballot, 0},
    {METHOD_PUT, "/me/ballot", STUDENT, me_save_ballot, 0},
    {METHOD_GET, "/me/notices", STUDENT, me_notices, 0},
    {METHOD_POST, "/me/notices/read", STUDENT, me_read_notices, 0},
    {METHOD_GET, "/me/calendar.ics", STUDENT, me_calendar, 0},

    {METHOD_POST, "/admin/login", ANYONE, session_registrar_login, ROUTE_PRIVATE},
    {METHOD_POST, "/admin/logout", REGISTRAR, session_end, 0},
    {METHOD_GET, "/admin/dashboard", REGISTRAR, admin_dashboard, 0},
    {METHOD_POST, "/admin/import/{table}", REGISTRAR, admin_import, ROUTE_UPLOAD},
    {METHOD_GET, "/admin/export/{table}", REGISTRAR, admin_export, 0},
    {METHOD_GET, "/admin/term", REGISTRAR, schedule_show, 0},
    {METHOD_PATCH, "/admin/term", REGISTRAR, schedule_edit, 0},
    {METHOD_POST, "/admin/open", REGISTRAR, schedule_open, 0},
    {METHOD_POST, "/admin/close", REGISTRAR, schedule_close, 0},
    {METHOD_PUT, "/admin/lottery", REGISTRAR, schedule_lottery, 0},
    {METHOD_DELETE, "/admin/lottery", REGISTRAR, schedule_cancel_lottery, 0},
    {METHOD_POST, "/admin/lottery/draw", REGISTRAR, schedule_draw_lottery, 0},
    {METHOD_GET, "/admin/tokens", REGISTRAR, admin_list_tokens, 0},
    {METHOD_POST, "/admin/tokens", REGISTRAR, admin_add_token, 0},
    {METHOD_DELETE, "/admin/tokens/{name}", REGISTRAR, admin_revoke_token, 0},

    {METHOD_GET, "/admin/sections", REGISTRAR, catalog_list, 0},
    {METHOD_POST, "/admin/sections", REGISTRAR, admin_add_section, 0},
    {METHOD_GET, "/admin/sections/{id}", REGISTRAR, catalog_show, 0},
    {METHOD_PATCH, "/admin/sections/{id}", REGISTRAR, admin_edit_section, 0},
    {METHOD_DELETE, "/admin/sections/{id}", REGISTRAR, admin_cancel_section, 0},
    {METHOD_GET, "/admin/sections/{id}/roster", REGISTRAR, admin_roster, 0},
    {METHOD_GET, "/admin/sections/{id}/history", REGISTRAR, admin_section_history, 0},

    {METHOD_GET, "/admin/students", REGISTRAR, admin_list_students, 0},
    {METHOD_POST, "/admin/students", REGISTRAR, admin_add_student, 0},
    {METHOD_GET, "/admin/students/{id}", REGISTRAR, profile_show, 0},
    {METHOD_PATCH, "/admin/students/{id}", REGISTRAR, admin_edit_student, 0},
    {METHOD_DELETE, "/admin/students/{id}", REGISTRAR, admin_cancel_student, 0},
    {METHOD_POST, "/admin/students/{id}/code", REGISTRAR, admin_reissue_code, 0},
    {METHOD_POST, "/admin/students/{id}/changes", REGISTRAR, changes_make, 0},
    {METHOD_POST, "/admin/students/{id}/waitlist", REGISTRAR, changes_wait, 0},
    {METHOD_DELETE, "/admin/students/{id}/waitlist/{section}", REGISTRAR, changes_stop_waiting, 0},
    {METHOD_POST, "/admin/students/{id}/completed", REGISTRAR, admin_complete_course, 0},
    {METHOD_POST, "/admin/students/{id}/overrides", REGISTRAR, admin_grant_override, 0},
    {METHOD_DELETE, "/admin/students/{id}/overrides/{section}/{rule}", REGISTRAR,
     admin_revoke_override, 0},
    {METHOD_GET, "/admin/students/{id}/history", REGISTRAR, admin_student_history, 0},
    {0},
};

const route_t site_routes[] = {
    {METHOD_GET, "/healthz", ANYONE, site_health, ROUTE_PRIVATE | ROUTE_NO_BARRIER},
    {METHOD_GET, "/readyz", ANYONE, site_ready, ROUTE_PRIVATE | ROUTE_NO_BARRIER},
    {METHOD_GET, "/metrics", ANYONE, metrics_show, ROUTE_PRIVATE | ROUTE_NO_BARRIER},
    {METHOD_GET, "/openapi.json", ANYONE, site_openapi, ROUTE_NO_BARRIER},
    {METHOD_GET, "/sso", ANYONE, session_from_proxy, ROUTE_PRIVATE},
    {0},
};
