#include "registry/model/staff.h"

#include <string.h>

static const char *const role_names[ROLE_END] = {
    [ROLE_NONE] = "anyone",           [ROLE_STUDENT] = "student",
    [ROLE_REGISTRAR] = "registrar",   [ROLE_DEPARTMENT] = "department",
    [ROLE_INSTRUCTOR] = "instructor", [ROLE_HELPDESK] = "helpdesk",
};

const char *role_name(role_t role)
{
    return role_names[role];
}

role_t staff_role_named(const char *name)
{
    for (role_t role = ROLE_REGISTRAR; role < ROLE_END; role++) {
        if (strcmp(role_names[role], name) == 0) {
            return role;
        }
    }
    return ROLE_NONE;
}
