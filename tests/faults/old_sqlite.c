/* For LD_PRELOAD: has SQLite give the version just before the least that Millennium takes. */
#include <sqlite3.h>

int sqlite3_libversion_number(void)
{
    return 3036000;
}

const char *sqlite3_libversion(void)
{
    return "3.36.0";
}
