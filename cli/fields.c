/* Assignments are turned into a JSON patch, so that they are checked exactly as the API's are. */
#include "cli/fields.h"

#include <string.h>

#include "registry/model/text.h"

#define DIGITS "0123456789"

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

bool field_is_assignable(const field_t *field)
{
    return field->kind == FIELD_LIST ? field->element == &group_type : field->kind != FIELD_FLAG;
}

static bool is_json_number(const char *text)
{
    size_t whole = strspn(text, DIGITS);
    size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    bool is_padded = whole > 1 && text[0] == '0';
    return whole > 0 && whole < 10 && !is_padded && !text[whole + (fraction ? fraction + 1 : 0)];
}

static void put_names(mmpool_buf_t *json, const char *names)
{
    mmpool_buf_putc(json, '[');
    while (*(names += strspn(names, ",; "))) {
        size_t span = strcspn(names, ",;");
        size_t length = span;
        while (names[length - 1] == ' ') {
            length--;
        }
        const char *name = mmpool_strndup(json->pool, names, length);
        json->failed |= !name;
        json_put_comma(json);
        json_put_string(json, name);
        names += span;
    }
    mmpool_buf_putc(json, ']');
}

static void put_member(mmpool_buf_t *json, const field_t *field, const char *value)
{
    json_put_key(json, field->name);
    if (field->kind == FIELD_LIST) {
        put_names(json, value);
    } else if ((field->kind == FIELD_NUMBER || field->kind == FIELD_CREDITS) &&
               is_json_number(value)) {
        mmpool_buf_puts(json, value);
    } else {
        json_put_string(json, *value ? value : NULL);
    }
}

static verdict_t refuse_field(draft_t *draft, const record_type_t *type, const char *assignment)
{
    mmpool_buf_t names;
    mmpool_buf_init(&names, draft->pool);
    for (const field_t *field = type->fields; field->name; field++) {
        if (field_is_assignable(field)) {
            mmpool_buf_printf(&names, "%s%s", names.length ? ", " : "", field->name);
        }
    }
    const char *known = mmpool_buf_string(&names);
    return known ? draft_refuse(draft, VERDICT_INVALID, "invalid_request",
                                "'%.*s' is not one of the fields: %s",
                                (int)strcspn(assignment, "="), assignment, known)
                 : VERDICT_FAILED;
}

verdict_t fields_assign(draft_t *draft, const record_type_t *type, void *record,
                        const char *const *assignments, const char *zone)
{
    mmpool_buf_t json;
    mmpool_buf_init(&json, draft->pool);
    mmpool_buf_putc(&json, '{');
    for (; *assignments; assignments++) {
        const field_t *field = type->fields;
        while (field->name && !value_for(*assignments, field->name)) {
            field++;
        }
        if (!field->name || !field_is_assignable(field)) {
            return refuse_field(draft, type, *assignments);
        }
        put_member(&json, field, value_for(*assignments, field->name));
    }
    mmpool_buf_putc(&json, '}');

    json_t *patch = NULL;
    const char *error = NULL;
    parse_status_t status = json.failed
                                ? PARSE_NO_MEMORY
                                : json_parse(draft->pool, json.data, json.length, &patch, &error);
    if (status == PARSE_OK) {
        status = record_read(type, record, patch, zone, draft->pool, &error);
    }
    if (status == PARSE_INVALID) {
        return draft_refuse(draft, VERDICT_INVALID, "invalid_request", "%s", error);
    }
    return status == PARSE_OK ? VERDICT_DONE : VERDICT_FAILED;
}
