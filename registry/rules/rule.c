#include "registry/rules/rule.h"

#include <string.h>

#define AS_INFO(name, code, topic, title) {RULE_##name, MESSAGE_##name##_ADVICE, #code, title},
const rule_info_t rule_table[RULE_COUNT] = {RULE_MAP(AS_INFO)};

const char *rule_name(rule_t rule)
{
    return rule == RULE_NONE ? "" : rule_table[__builtin_ctz(rule)].code;
}

rule_t rule_named(const char *name)
{
    for (size_t i = 0; i < RULE_COUNT; i++) {
        if (strcmp(rule_table[i].code, name) == 0) {
            return rule_table[i].bit;
        }
    }
    return RULE_NONE;
}
