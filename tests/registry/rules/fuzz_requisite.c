#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "registry/model/text.h"
#include "registry/rules/grade.h"
#include "registry/rules/requisite.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool answer(const void *context, const char *course, int minimum)
{
    if (strlen(course) > TEXT_ID_MAX || minimum < 1) {
        abort();
    }
    return *(const bool *)context;
}

/* There is no "not", so having every course meets any text and having none meets only prose. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup(size ? (const char *)data : "", size);
    if (!text || !requisite_is_met(text, answer, &(bool){true}) ||
        requisite_is_met(text, answer, &(bool){false}) == requisite_is_expression(text) ||
        grade_points(text) < GRADE_UNKNOWN) {
        abort();
    }
    free(text);
    return 0;
}
