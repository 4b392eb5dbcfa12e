#include "registry/import/columns/status.h"

#include <string.h>

#include "registry/import/columns/column.h"
#include "registry/rules/grade.h"

#define DELETED "tobedeleted|deleted|gelöscht|supprimé|eliminado|已删除|"
#define CANCELLED                                                                                  \
    "cancelled|canceled|storniert|annulé|annulée|cancelado|cancelada|anulado|anulada|annullato|" \
    "geannuleerd|取消|已取消|"
#define WITHDRAWN                                                                                  \
    "withdrawn|withdrew|withdrawal|dropped|drop|abgemeldet|rücktritt|abandon|désinscrit|baja|"   \
    "retirado|ritirato|trancado|退课|已退选|"

static const char *const gone[] = {
    [TABLE_SECTIONS] = DELETED CANCELLED "cancelled section|canceled section|cancel|cancl|canc|"
                                         "abgesagt|entfällt|fällt aus|停开",
    [TABLE_STUDENTS] = DELETED CANCELLED "suspended|disabled|inactive|deactivated|withdrawn|"
                                         "dropped|expelled|exmatrikuliert|inaktiv|inactif|"
                                         "inactivo|baja|退学|休学",
    [TABLE_COMPLETED] = DELETED,
    [TABLE_ENROLLMENTS] = DELETED CANCELLED WITHDRAWN "inactive",
};

static bool is_among(const char *text, const char *words)
{
    char folded[CELL_SHORT];
    return text[0] != '\0' && cell_fold(text, folded) == 0 && chars_in_list(folded, words);
}

static bool is_given_as_cancelled(const sheet_t *sheet, const char *text)
{
    const char *list = sheet->bindings[AS_CANCELLED].constant;
    for (; list != NULL && *list != '\0'; cell_skip(&list, ", ")) {
        size_t length = strcspn(list, ",");
        if (length > 0 && length == strlen(text) && strncasecmp(list, text, length) == 0) {
            return true;
        }
        list += length;
    }
    return false;
}

static row_status_t status_in(const sheet_t *sheet, size_t column, const char *text)
{
    if (is_among(text, gone[sheet->table]) || is_given_as_cancelled(sheet, text) ||
        (is_among(text, "y|yes|true|1|x") &&
         is_among(grid_cell(&sheet->header, column),
                  "cancelled|canceled|deleted|is_cancelled|is_canceled|is_deleted|iscancelled|"
                  "iscanceled|isdeleted"))) {
        return STATUS_GONE;
    }
    bool waits = sheet->table == TABLE_ENROLLMENTS &&
                 is_among(text, "waitlisted|waitlist|wait list|wait listed|waiting|warteliste");
    return waits ? STATUS_WAITING : STATUS_LIVE;
}

row_status_t sheet_status(const sheet_t *sheet, const grid_row_t *row)
{
    if (sheet_has(sheet, AS_ENABLED) &&
        is_among(sheet_text(sheet, row, AS_ENABLED), "false|no|n|0")) {
        return STATUS_GONE;
    }
    return sheet_has(sheet, AS_STATUS) ? status_in(sheet, sheet->bindings[AS_STATUS].column,
                                                   sheet_text(sheet, row, AS_STATUS))
                                       : STATUS_LIVE;
}

const char *status_grade(const char *text)
{
    static const char *const outcomes[][2] = {
        {"W", WITHDRAWN CANCELLED},
        {"IP", "in progress|in-progress|in_progress|inprogress|ongoing|en cours|en curso|cursando|"
               "in corso|laufend|在修|修读中"},
        {"I", "incomplete|not completed|deferred|缓考"},
        {"AU", "audit|audited"},
        {"F", "fail|failed|not passed|no credit|unsatisfactory|absent|nicht bestanden|"
              "durchgefallen|ajourné|échec|non validé|suspenso|reprobado|no presentado|reprovado|"
              "respinto|onvoldoende|未通过|缺考"},
        {"P", "pass|passed|complete|completed|satisfactory|earned|transfer|transferred|bestanden|"
              "admis|validé|réussi|aprobado|aprovado|superato|voldoende|已通过|已修"},
    };
    for (size_t i = 0; i < sizeof(outcomes) / sizeof(outcomes[0]); i++) {
        if (is_among(text, outcomes[i][1])) {
            return outcomes[i][0];
        }
    }
    return NULL;
}

/* Whether the row would be imported, or count as a pass, against what `text` says of it. */
static bool is_contradicted(const sheet_t *sheet, const grid_row_t *row, size_t column,
                            const char *text)
{
    if (status_in(sheet, column, text) != STATUS_LIVE) {
        return true;
    }
    const char *grade = sheet->table == TABLE_COMPLETED ? status_grade(text) : NULL;
    return grade != NULL && strcmp(grade, "P") != 0 &&
           grade_points(sheet_text(sheet, row, AS_GRADE)) > 0 &&
           status_grade(sheet_text(sheet, row, AS_STATUS)) == NULL;
}

static const grid_row_t *find_contradicted(const sheet_t *sheet, size_t column)
{
    const char *harmless = "";
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *text = grid_cell(&sheet->rows[i], column);
        if (strnlen(text, 24) == 24 || strcmp(text, harmless) == 0) {
            continue;
        }
        if (is_contradicted(sheet, &sheet->rows[i], column, text)) {
            return &sheet->rows[i];
        }
        harmless = sheet->table != TABLE_COMPLETED ? text : "";
    }
    return NULL;
}

void sheet_ask_about_status(sheet_t *sheet)
{
    const binding_t *status = &sheet->bindings[AS_STATUS];
    for (size_t column = 0; status->rank != RANK_CHOSEN && column < sheet->column_count; column++) {
        const grid_row_t *row =
            sheet_is_unread(sheet, column) ? find_contradicted(sheet, column) : NULL;
        if (row == NULL) {
            continue;
        }
        bool passes = sheet->table == TABLE_COMPLETED && !*sheet_text(sheet, row, AS_GRADE);
        report_ask(sheet->report, "Column %s says \"%s\" in row %u. Is it the status?%s",
                   sheet->columns[column].header, grid_cell(row, column), row->number,
                   passes ? "" : " (The last choice is no.)");
        sheet_offer_column(sheet, AS_STATUS, column);
        if (!passes) {
            sheet_offer_column(sheet, AS_STATUS, status->column);
        }
        return;
    }
}
