/* Who may sign in, and what a member of staff is. docs/staff.md says what each role may do. */
#ifndef REGISTRY_MODEL_STAFF_H
#define REGISTRY_MODEL_STAFF_H

#include "registry/model/specs.h"

/* The numbers are part of a token's format. */
typedef enum {
    ROLE_NONE = 0,
    ROLE_STUDENT = 1,
    ROLE_REGISTRAR = 2,
    ROLE_DEPARTMENT = 3,
    ROLE_INSTRUCTOR = 4,
    ROLE_HELPDESK = 5,
    ROLE_END
} role_t;

typedef struct {
    const char *role;        /* as role_name gives it */
    const group_t *subjects; /* a department's */
    size_t subject_count;
    const char *sign_on; /* the id or email that the school's sign-on gives, or "" */
} staff_spec_t;

extern const record_type_t staff_type;

/* Such as "helpdesk". Static. */
const char *role_name(role_t role);

/* The staff role with this name, or ROLE_NONE. */
role_t staff_role_named(const char *name);

static inline bool role_is_staff(role_t role)
{
    return role >= ROLE_REGISTRAR;
}

/* Whether the role reaches only sections of its own. */
static inline bool role_is_scoped(role_t role)
{
    return role == ROLE_DEPARTMENT || role == ROLE_INSTRUCTOR;
}

#endif
