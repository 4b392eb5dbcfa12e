#include "registry/files/source_file.h"

int source_fail_at(source_file_t *source, size_t row, const char *column, const char *format, ...)
{
    if (source->error == NULL) {
        va_list arguments;
        va_start(arguments, format);
        source->error = scratch_vformat(source->scratch, format, arguments);
        va_end(arguments);
        source->error_row = row;
        source->error_column = column;
    }
    return -1;
}
