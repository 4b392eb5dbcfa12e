/* Kinds of meeting, as catalogs name them. */
#include "registry/import/cells/cells.h"

#include <string.h>

#include "registry/files/chars.h"

static const struct {
    const char *name, *words;
} kinds[KIND_COUNT] = {
    [KIND_OTHER] = {"other", ""},
    [KIND_EXAM] = {"exam", "exam|exams|exm|examination|final|finals|final exam|final examination|"
                           "fexm|fi|midterm|midterm exam|mid-term|common exam|klausur|prüfung|"
                           "examen|examen final|partiel|esame|exame|prova|tentamen|考试|期末考试|"
                           "期中考试"},
    [KIND_LECTURE] = {"lecture", "lecture|lectures|lect|lec|le|olc|vorlesung|vl|cours|"
                                 "cours magistral|cm|teoría|teoria|teórica|cátedra|lezione|"
                                 "hoorcollege|理论|讲课"},
    [KIND_LAB] = {"lab", "laboratory|lab|labs|la|lb|olb|laboratory-discussion|practical|praktikum|"
                         "labor|tp|travaux pratiques|laboratoire|laboratorio|laboratório|práctica|"
                         "prática|实验|上机"},
    [KIND_DISCUSSION] = {"discussion", "discussion|disc|dis|dsc|di|recitation|rec|rct|"
                                       "discussion/recitation|quiz|讨论"},
    [KIND_TUTORIAL] = {"tutorial", "tutorial|tut|übung|Übung|uebung|tutorium|td|travaux dirigés|"
                                   "ayudantía|esercitazione|werkcollege|习题|习题课"},
};

cell_kind_t cell_kind(const char *text)
{
    char folded[CELL_SHORT];
    const char *word = folded;
    if (strnlen(text, 32) == 32) {
        return KIND_OTHER;
    }
    cell_fold_start(text, folded);
    size_t length = strlen(folded);
    while (length > 0 && strchr("0123456789 -_.:", folded[length - 1]) != NULL) {
        folded[--length] = '\0';
    }
    cell_skip(&word, "0123456789 -_");
    cell_take(&word, "online ");
    cell_kind_t kind = KIND_COUNT - 1;
    while (kind > KIND_OTHER && !chars_in_list(word, kinds[kind].words)) {
        kind--;
    }
    return kind;
}

const char *cell_kind_name(cell_kind_t kind)
{
    return kinds[kind].name;
}
