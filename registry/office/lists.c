#include "registry/office/lists.h"

#include "registry/model/text.h"
#include "registry/rules/lottery.h"

static bool has_words(const student_t *student, const words_t *words, mmpool_buf_t *text)
{
    text->length = 0;
    words_fold(text, student->id);
    words_fold(text, student->spec->name);
    words_fold(text, student->spec->email);
    const char *folded = mmpool_buf_string(text);
    return folded && words_match(words, folded);
}

int office_list_students(const term_t *term, const student_query_t *query, mmpool_t *pool,
                         student_visitor_t visit, void *context)
{
    words_t words;
    if (words_parse(&words, query->words, pool) < 0) {
        return -1;
    }
    mmpool_buf_t text;
    mmpool_buf_init(&text, pool);
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (!student->cancelled && !(query->on_hold && !student_is_held(student)) &&
            (!query->group || student_in_group(student, query->group)) &&
            (words.count == 0 || has_words(student, &words, &text))) {
            visit(context, student);
        }
    }
    return text.failed ? -1 : 0;
}

int office_list_sections(const term_t *term, const search_query_t *query, search_visitor_t visit,
                         void *context)
{
    search_index_t index = {0};
    search_page_t page;
    int status = search_run(&index, term, query, visit, NULL, context, &page);
    search_clear(&index);
    return status;
}

const char *office_lottery_status(const term_t *term, int64_t now)
{
    const lottery_spec_t *spec = term->lottery.spec;
    if (!term_lottery_pending(term)) {
        return spec ? "drawn" : "none";
    }
    if (now < spec->opens_at) {
        return "scheduled";
    }
    return term_lottery_closed(term, now) ? "closed" : "open";
}

lottery_spec_t office_lottery_fields(const term_t *term)
{
    lottery_spec_t spec = *term->lottery.spec;
    if (spec.max_choices == UNSET) {
        spec.max_choices = LOTTERY_DEFAULT_CHOICES;
    }
    spec.method = spec.method == UNSET ? 1 : spec.method;
    return spec;
}
