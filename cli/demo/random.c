#include "cli/demo/school.h"

/* A linear congruential generator with Knuth's constants; only its high bits are any good. */
size_t school_random(school_t *school, size_t bound)
{
    school->random = school->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)((school->random >> 32) * bound >> 32);
}
