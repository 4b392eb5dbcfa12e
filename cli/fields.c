#include "cli/fields.h"

#include <string.h>

#include "registry/model/text.h"

int fields_check(const cli_t *cli, size_t first)
{
    for (size_t i = first; i < cli->operand_count; i++) {
        const char *word = cli->operands[i];
        size_t length = strcspn(word, "=");
        if (length == 0 || !word[length]) {
            return cli_usage(cli, "'%s' is not FIELD=VALUE (quote a value that has spaces)", word);
        }
        if (!text_is_valid(word)) {
            return cli_usage(cli, "the value of %.*s is too long, or not UTF-8", (int)length, word);
        }
        for (size_t before = first; before < i; before++) {
            if (strncmp(cli->operands[before], word, length + 1) == 0) {
                return cli_usage(cli, "%.*s is given twice", (int)length, word);
            }
        }
    }
    return CLI_OK;
}

static const char *value_for(const char *assignment, const char *name)
{
    size_t length = strlen(name);
    bool is_named = strncmp(assignment, name, length) == 0 && assignment[length] == '=';
    return is_named ? assignment + length + 1 : NULL;
}

const char *fields_value(const char *const *assignments, const char *name)
{
    const char *value = NULL;
    for (; *assignments && !value; assignments++) {
        value = value_for(*assignments, name);
    }
    return value;
}
