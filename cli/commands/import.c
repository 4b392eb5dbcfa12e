#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/change.h"
#include "cli/commands.h"
#include "cli/commands/import_answers.h"
#include "cli/commands/import_codes.h"
#include "registry/files/grid.h"
#include "registry/import/import.h"
#include "registry/model/calendar.h"

enum {
    QUIET_MILLISECONDS = 300
};

typedef struct {
    cli_t *cli;
    import_t *import;
    const char *codes_path; /* once the file has been written */
    size_t code_count;
} job_t;

static int64_t started_at;
static bool progress_shown;

static void show_progress(const char *step, size_t done, size_t total)
{
    if (calendar_now() - started_at >= QUIET_MILLISECONDS) {
        (void)fprintf(stderr, total > 0 ? "\r%s %zu%%\033[K" : "\r%s\033[K", step,
                      total > 0 ? done * 100 / total : 0);
        progress_shown = true;
    }
}

static void end_progress(void)
{
    (void)fputs(progress_shown ? "\r\033[K" : "", stderr);
    progress_shown = false;
}

/* Reads a pipe as well as a file, and stops just past the limit. Returns -1 with errno set. */
static int read_all(int file, mmpool_buf_t *bytes)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return -1;
    }
    size_t size = S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    for (ssize_t got = 1; got != 0;) {
        if (size > GRID_MAX_FILE || bytes->length > GRID_MAX_FILE) {
            errno = EFBIG;
            return -1;
        }
        size_t wanted = size >= bytes->length ? size - bytes->length + 1 : 1 << 16;
        char *room = mmpool_buf_reserve(bytes, wanted);
        got = room != NULL ? read(file, room, wanted) : -1;
        if (got < 0 && (room == NULL || errno != EINTR)) {
            errno = room == NULL ? ENOMEM : errno;
            return -1;
        }
        bytes->length += got > 0 ? (size_t)got : 0;
    }
    return 0;
}

static int read_file(const char *path, mmpool_buf_t *bytes)
{
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    int error = file < 0 || read_all(file, bytes) != 0 ? errno : 0;
    if (file >= 0) {
        close(file);
    }
    if (error == EFBIG) {
        return cli_fail("%s is larger than the limit of %d MiB", path, GRID_MAX_FILE >> 20);
    }
    return error == 0 ? CLI_OK : cli_fail("cannot read %s: %s", path, strerror(error));
}

static const char *find_zone(void *cli)
{
    const term_t *term = cli_term(cli);
    return term != NULL ? term->settings->timezone : NULL;
}

static int read_options(cli_t *cli, import_options_t *options)
{
    options->table = table_named(cli->operands[0]);
    options->find_zone = find_zone;
    options->context = cli;
    options->progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    if (!table_is_importable(options->table)) {
        return cli_usage(cli, "'%s' is not sections, students, completed or enrollments",
                         cli->operands[0]);
    }
    return import_answers_read(cli, options);
}

static int keep_codes(void *context)
{
    job_t *job = context;
    const char *codes = import_codes(job->import, &job->code_count);
    if (codes == NULL) {
        return 0;
    }
    end_progress();
    job->codes_path = import_codes_write(job->cli, codes, job->code_count);
    return job->codes_path == NULL && job->code_count > 0 ? -1 : 0;
}

static void clear_progress(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    (void)cli;
    (void)change;
    (void)draft;
    end_progress();
}

static int submit(job_t *job)
{
    cli_change_t change = {
        .order = {.import = job->import, .keep_codes = keep_codes, .context = job},
        .describe = clear_progress,
    };
    int status = cli_change(job->cli, &change);
    if (change.verdict != VERDICT_DONE && job->codes_path != NULL && unlink(job->codes_path) == 0) {
        job->codes_path = NULL;
    }
    return status;
}

static void print_summary(const job_t *job, int status, bool dry_run)
{
    const report_t *report = import_report(job->import);
    char removed[48] = "";
    if (report->removed.count > 0) {
        (void)snprintf(removed, sizeof(removed), ", %zu %s", report->removed.count,
                       dry_run ? "to remove" : "removed");
    }
    if (report->summary != NULL && report->column_count > 0) {
        cli_print("In all: %s", report->summary);
        (void)fflush(stdout);
    }
    if (status != CLI_OK && job->codes_path != NULL) {
        cli_note("%s is kept in case the commit took place; if the students are not there, its "
                 "codes are void and it can be deleted",
                 job->codes_path);
    } else if (status != CLI_OK && report->column_count > 0) {
        cli_note("nothing was imported");
    } else if (status == CLI_OK) {
        cli_print("%s: %zu %s, %zu %s, %zu unchanged%s%s", report->table, report->added.count,
                  dry_run ? "to add" : "added", report->changed.count,
                  dry_run ? "to change" : "changed", report->unchanged, removed,
                  dry_run ? " (dry run: nothing was imported)" : "");
    }
    if (status == CLI_OK && job->code_count > 0 && job->codes_path != NULL) {
        cli_note("the new students' access codes are in %s, and nowhere else", job->codes_path);
    }
}

static int run_import(cli_t *cli)
{
    import_options_t options = {0};
    mmpool_buf_t bytes;
    mmpool_buf_init(&bytes, cli->pool);
    started_at = calendar_now();
    int status = read_options(cli, &options);
    status = status != CLI_OK ? status : read_file(cli->operands[1], &bytes);
    status = status != CLI_OK ? status : import_answers_save(cli, &options);
    if (status != CLI_OK || cli_store(cli) == NULL) {
        return status != CLI_OK ? status : CLI_FAILED;
    }
    job_t job = {.cli = cli, .import = import_read(&options, bytes.data, bytes.length)};
    if (job.import == NULL) {
        return cli_fail("out of memory");
    }
    report_t *report = import_report(job.import);
    bool dry_run = cli_option(cli, "dry-run") != NULL;
    if (!report_is_clear(report)) {
        /* It will be refused, so the rest of its faults are found without the write lock. */
        const term_t *term = cli_term(cli);
        status =
            term != NULL && import_plan(job.import, term, calendar_now()) ? CLI_OK : CLI_FAILED;
    } else {
        status = submit(&job);
    }
    end_progress();
    report_print_plan(report, status == CLI_OK, stdout);
    (void)fflush(stdout);
    report_print_problems(report, stderr);
    print_summary(&job, status, dry_run);
    import_destroy(job.import);
    return status;
}

static const cli_option_t options[] = {
    {"map", "FIELD=HEADER", "read the field from this column; FIELD= leaves it unread", true},
    {"set", "FIELD=VALUE", "give every row this value, or with --map only the blank ones", true},
    {"where", "HEADER=VALUE", "take only the rows with this value; != for the others", true},
    {"encoding", "NAME", "a text file's encoding, such as GB18030 or Windows-1250", false},
    {"sheet", "NAME", "the sheet of a workbook, by name or number", false},
    {"codes", "FILE", "a new file for new students' codes (default: beside the database)", false},
    {"override-reason", "TEXT", "enrol against the rules, and record overrides with this reason",
     false},
    {"sync", NULL, "cancel or drop what the file marks as cancelled, deleted or dropped", false},
    {"cancel-missing", NULL, "as --sync, and also what the file no longer has", false},
    {"allow-removals", "NUMBER", "let a sync remove this many, though it is over a tenth", false},
    {"revive", NULL, "bring back cancelled sections or students that the file lists", false},
    {"answers", "FILE", "take options from a file that --save-answers wrote", false},
    {"save-answers", "FILE", "keep these options for the next file of this kind", false},
    {0},
};

const cli_command_t import_command = {
    .name = "import",
    .operands = "sections|students|completed|enrollments FILE",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "add to or update a table from CSV, TSV, xlsx, xls, ods or HTML",
    .details = "All or nothing, and may run beside a server. FILE may be - for standard input.\n"
               "Where the file leaves a doubt, it stops and prints the options that settle it.",
    .options = options,
    .action = &office_import,
    .run = run_import,
};
