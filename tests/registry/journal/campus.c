#include "tests/registry/journal/campus.h"

#include <ftw.h>
#include <libpq-fe.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "registry/rules/registrar.h"
#include "registry/rules/student.h"

campus_t campus;

static char schema[64];
static char value[256];

static void note_outcome(command_t *command, const outcome_t *outcome)
{
    errand_t *self = (errand_t *)command;
    self->calls++;
    self->status = outcome->status;
    self->verdict = outcome->verdict;
    self->event_count = outcome->event_count;
    snprintf(self->code, sizeof self->code, "%s", outcome->problems ? outcome->problems->code : "");
    const student_t *student = term_student(outcome->term, self->student);
    const section_t *section = term_section(outcome->term, self->section);
    self->seated = student && section && student_enrollment(student, section);
}

errand_t errand(decide_t decide, int student, const char *section)
{
    errand_t made = {
        .command = {.actor = ACTOR_STUDENT, .decide = decide, .done = note_outcome},
        .section = section,
    };
    snprintf(made.student, sizeof made.student, "s%d", student);
    return made;
}

static verdict_t admit(draft_t *draft, int count)
{
    verdict_t verdict = VERDICT_DONE;
    for (int i = 0; i < count && verdict == VERDICT_DONE; i++) {
        char id[32];
        student_spec_t spec;
        snprintf(id, sizeof id, "s%zu", draft->term->students.count);
        record_blank(&student_type, &spec);
        spec.id = id;
        verdict = student_put(draft, &spec);
    }
    return verdict;
}

verdict_t decide_admit(command_t *command, draft_t *draft)
{
    return admit(draft, ((errand_t *)command)->count);
}

verdict_t decide_found(command_t *command, draft_t *draft)
{
    (void)command;
    verdict_t verdict = term_found(draft, "Test", NULL, NULL);
    for (char id[] = "A"; id[0] <= 'C' && verdict == VERDICT_DONE; id[0]++) {
        section_spec_t spec;
        record_blank(&section_type, &spec);
        spec.id = spec.course = id;
        spec.title = "Rhetoric";
        spec.credits = 150;
        spec.capacity = CAMPUS_SEATS;
        verdict = section_put(draft, &spec);
    }
    settings_t settings = *draft->term->settings;
    settings.open = true;
    verdict = verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
    return verdict == VERDICT_DONE ? admit(draft, CAMPUS_STUDENTS) : verdict;
}

verdict_t decide_enrol(command_t *command, draft_t *draft)
{
    const errand_t *self = (errand_t *)command;
    const change_t change = {.add = &(pick_t){self->section, UNSET}, .add_count = 1};
    return change_make(draft, self->student, &change, NULL);
}

verdict_t decide_wait(command_t *command, draft_t *draft)
{
    const errand_t *self = (errand_t *)command;
    const change_t change = {.add = &(pick_t){self->section, UNSET}, .add_count = 1};
    return waitlist_join(draft, self->student, &change, NULL);
}

verdict_t decide_drop(command_t *command, draft_t *draft)
{
    const errand_t *self = (errand_t *)command;
    const change_t change = {.drop = &(pick_t){self->section, UNSET}, .drop_count = 1};
    return change_make(draft, self->student, &change, NULL);
}

verdict_t decide_half(command_t *command, draft_t *draft)
{
    verdict_t verdict = decide_enrol(command, draft);
    return verdict == VERDICT_DONE ? draft_refuse(draft, VERDICT_REFUSED, "half", "Half is done.")
                                   : verdict;
}

static int keep_value(void *context, int columns, char **values, char **names)
{
    (void)context;
    (void)names;
    snprintf(value, sizeof value, "%s", columns > 0 && values[0] ? values[0] : "");
    return 0;
}

const char *campus_sql(const char *sql)
{
    value[0] = '\0';
    if (store_is_url(campus.location)) {
        PGconn *connection = PQconnectdb(campus.location);
        PGresult *result = PQexec(connection, sql);
        assert_string_equal(PQerrorMessage(connection), "");
        snprintf(value, sizeof value, "%s", PQntuples(result) ? PQgetvalue(result, 0, 0) : "");
        PQclear(result);
        PQfinish(connection);
    } else {
        sqlite3 *db;
        assert_int_equal(sqlite3_open(campus.location, &db), SQLITE_OK);
        sqlite3_busy_timeout(db, 5000);
        sqlite3_exec(db, sql, keep_value, NULL, NULL);
        assert_string_equal(sqlite3_errmsg(db), "not an error");
        sqlite3_close(db);
    }
    return value;
}

int campus_empty(void **state)
{
    static int schemas;
    const char *server = getenv("MILLENNIUM_TEST_POSTGRES");
    const char *temporary = getenv("TMPDIR");
    (void)state;
    snprintf(campus.folder, sizeof campus.folder, "%s/journal-XXXXXX",
             temporary ? temporary : "/tmp");
    assert_non_null(mkdtemp(campus.folder));
    snprintf(campus.spare, sizeof campus.spare, "%s/spare.db", campus.folder);
    snprintf(campus.location, sizeof campus.location, "%s/term.db", campus.folder);
    if (server) {
        char sql[128];
        snprintf(schema, sizeof schema, "campus_%d_%d", (int)getpid(), ++schemas);
        snprintf(campus.location, sizeof campus.location,
                 "%s%coptions=-csearch_path%%3D%s%%20-cclient_min_messages%%3Dwarning", server,
                 strchr(server, '?') ? '&' : '?', schema);
        snprintf(sql, sizeof sql, "CREATE SCHEMA %s", schema);
        campus_sql(sql);
    }
    return 0;
}

int campus_founded(void **state)
{
    campus_empty(state);
    errand_t founding = errand(decide_found, 0, "A");
    assert_int_equal(store_create(campus.location, NULL, &founding.command, &campus.error), 0);
    assert_int_equal(founding.verdict, VERDICT_DONE);
    return 0;
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk)
{
    (void)file;
    (void)type;
    (void)walk;
    return remove(path);
}

int campus_remove(void **state)
{
    (void)state;
    if (store_is_url(campus.location)) {
        char sql[128];
        snprintf(sql, sizeof sql, "DROP SCHEMA %s CASCADE", schema);
        campus_sql(sql);
    }
    return nftw(campus.folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

verdict_t campus_run(errand_t errand)
{
    store_t *store = store_open(campus.location, &campus.error);
    assert_non_null(store);
    assert_int_equal(store_run(store, &errand.command, &campus.error), 0);
    store_close(store);
    assert_int_equal(errand.calls, 1);
    return errand.verdict;
}

store_report_t campus_report(const char *location)
{
    store_report_t report = {0};
    store_t *store = store_open(location, &campus.error);
    if (!store || store_verify(store, &report, &campus.error) < 0) {
        fail_msg("%s", campus.error.text);
    }
    store_close(store);
    return report;
}

void assert_error_has(const char *text)
{
    if (!strstr(campus.error.text, text) || strchr(campus.error.text, '\n')) {
        fail_msg("\"%s\" is not one line with \"%s\"", campus.error.text, text);
    }
}
