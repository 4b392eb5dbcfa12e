/* Every change that staff can make. The comments name the members of office_order_t that each
 * reads, and after a semicolon any that it writes. */
#ifndef REGISTRY_OFFICE_ACTIONS_H
#define REGISTRY_OFFICE_ACTIONS_H

#include "registry/office/office.h"

/* sections.c */
extern const office_action_t office_add_section;    /* section, patch */
extern const office_action_t office_edit_section;   /* section, patch */
extern const office_action_t office_cancel_section; /* section, reason */

/* students.c */
extern const office_action_t office_add_student;      /* student, patch; credential */
extern const office_action_t office_edit_student;     /* student, patch */
extern const office_action_t office_cancel_student;   /* student, reason */
extern const office_action_t office_erase_student;    /* student */
extern const office_action_t office_issue_code;       /* student; credential */
extern const office_action_t office_complete_course;  /* student, name, grade */
extern const office_action_t office_grant_override;   /* student, section, name, reason */
extern const office_action_t office_revoke_override;  /* student, section, name */
extern const office_action_t office_change_seats;     /* student, change, authority */
extern const office_action_t office_join_waitlist;    /* student, change, authority, any_lab */
extern const office_action_t office_leave_waitlist;   /* student, section */
extern const office_action_t office_withdraw;         /* student, change, authority */
extern const office_action_t office_place_hold;       /* student, name, reason */
extern const office_action_t office_lift_hold;        /* student, name */
extern const office_action_t office_grant_consent;    /* student, section, reason */
extern const office_action_t office_decline_consent;  /* student, section, reason */
extern const office_action_t office_drop_unqualified; /* nothing */

/* term.c */
extern const office_action_t office_edit_term;   /* patch */
extern const office_action_t office_edit_window; /* name, patch */
extern const office_action_t office_open_term;   /* nothing */
extern const office_action_t office_close_term;  /* nothing */

/* import, keep_codes. A file that cannot be applied is REFUSED with no problem: its report says
 * why. */
extern const office_action_t office_import;

/* access.c */
extern const office_action_t office_add_token;     /* name, new_member; credential */
extern const office_action_t office_revoke_token;  /* name */
extern const office_action_t office_replace_key;   /* nothing */
extern const office_action_t office_reissue_codes; /* keep_codes; codes, code_count */

/* mail.c */
extern const office_action_t office_mail_codes; /* student or NULL, again; code_count */

/* lottery.c. Where a lottery is pending, `set` replaces its fields and `edit` keeps those that the
 * patch leaves out. */
extern const office_action_t office_set_lottery;    /* patch */
extern const office_action_t office_edit_lottery;   /* patch */
extern const office_action_t office_cancel_lottery; /* nothing */
extern const office_action_t office_draw_lottery;   /* value */

#endif
