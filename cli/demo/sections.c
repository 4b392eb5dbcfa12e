/* Turns each course into sections, with no room or instructor in two places at once. */
#include <stdio.h>
#include <string.h>

#include "cli/demo/school.h"
#include "registry/rules/registrar.h"

#define AT(hours, minutes) ((hours)*60 + (minutes))
#define MWF 0x15
#define TR 0x0A
#define LECTURES_PER_INSTRUCTOR 4
#define LAB_SEATS 24

/* Neighbours are far apart in the week, so that a course's sections offer a real choice. */
static const struct {
    int32_t days, start, minutes;
} periods[] = {
    {MWF, AT(9, 0), 50},  {TR, AT(13, 30), 75}, {MWF, AT(11, 0), 50}, {TR, AT(8, 30), 75},
    {MWF, AT(14, 0), 50}, {TR, AT(11, 30), 75}, {MWF, AT(8, 0), 50},  {TR, AT(15, 0), 75},
    {MWF, AT(13, 0), 50}, {TR, AT(10, 0), 75},  {MWF, AT(15, 0), 50}, {MWF, AT(10, 0), 50},
    {TR, AT(16, 30), 75}, {MWF, AT(12, 0), 50},
};

static const char *const buildings[] = {
    "Observatory", "Greenhouse", "Crucible Hall", "Binary Tower", "Ledger House", "Dynamo Hall",
    "Basalt Hall", "Library",    "Abacus Hall",   "Foundry",      "Prism Hall",   "Median House",
};

static const struct {
    int32_t credits, seats;
} forms[] = {
    [COURSE_LECTURE] = {300, 60},     [COURSE_WITH_LAB] = {400, LABS_PER_LECTURE *LAB_SEATS},
    [COURSE_SEMINAR] = {300, 16},     [COURSE_FIRST_HALF] = {150, 30},
    [COURSE_SECOND_HALF] = {150, 30}, [COURSE_FORTNIGHTLY] = {100, 12},
    [COURSE_PROJECT] = {100, 10},
};

/* A subject's position, and how much of its building is taken. */
typedef struct {
    size_t number;
    size_t lectures, labs;
} subject_t;

/* A spec, and everything that it points to. */
typedef struct {
    section_spec_t spec;
    meeting_t meeting;
    reservation_t reservation;
    char id[DEMO_ID_SIZE];
    char room[48];
    char instructor[sizeof "Dr. " + SCHOOL_NAME_SIZE];
} sketch_t;

static void start_sketch(const school_t *school, const offering_t *offering, sketch_t *sketch)
{
    sketch->meeting = (meeting_t){.start_date = school->first_day,
                                  .end_date = school->draft->term->settings->last_day,
                                  .room = sketch->room};
    section_spec_t *spec = &sketch->spec;
    record_blank(&section_type, spec);
    spec->id = sketch->id;
    spec->course = offering->code;
    spec->title = offering->title;
    spec->description = offering->description;
    spec->prerequisites = offering->prerequisites;
    spec->meetings = &sketch->meeting;
    spec->meeting_count = 1;
}

static void book_lecture(subject_t *subject, sketch_t *sketch)
{
    size_t turn = subject->lectures++;
    size_t period = (turn + subject->number * 3) % COUNT_OF(periods);
    sketch->meeting.days = periods[period].days;
    sketch->meeting.start = periods[period].start;
    sketch->meeting.end = periods[period].start + periods[period].minutes;
    (void)snprintf(sketch->room, sizeof sketch->room, "%s %zu",
                   buildings[subject->number % COUNT_OF(buildings)],
                   101 + turn / COUNT_OF(periods) * 100 + turn % 3);

    char name[SCHOOL_NAME_SIZE];
    school_name(SCHOOL_STUDENTS + subject->number * 10 + turn / LECTURES_PER_INSTRUCTOR, name);
    (void)snprintf(sketch->instructor, sizeof sketch->instructor, "Dr. %s", name);
    sketch->spec.instructor = sketch->instructor;
}

static void book_lab(subject_t *subject, sketch_t *sketch)
{
    static const int32_t starts[] = {AT(14, 0), AT(9, 0), AT(16, 0)};
    size_t turn = subject->labs++;
    sketch->meeting.days = 1 << (turn * 2 + subject->number) % 5;
    sketch->meeting.start = starts[turn % COUNT_OF(starts)];
    sketch->meeting.end = sketch->meeting.start + 110;
    (void)snprintf(sketch->room, sizeof sketch->room, "%s Lab %zu",
                   buildings[subject->number % COUNT_OF(buildings)], 1 + turn / 5);
    sketch->spec.instructor = "Laboratory staff";
}

static void apply_form(const school_t *school, course_form_t form, int number, sketch_t *sketch)
{
    int32_t half_way = school->first_day + SCHOOL_WEEKS / 2 * 7;
    switch (form) {
    case COURSE_LECTURE:
        break;
    case COURSE_WITH_LAB:
        sketch->spec.component = "Lecture";
        break;
    case COURSE_SEMINAR:
        sketch->reservation = (reservation_t){"honors", 4, school->first_day * DAY_MS};
        sketch->spec.reservations = &sketch->reservation;
        sketch->spec.reservation_count = 1;
        break;
    case COURSE_FIRST_HALF:
        sketch->meeting.end_date = half_way - 3;
        break;
    case COURSE_SECOND_HALF:
        sketch->meeting.start_date = half_way;
        break;
    case COURSE_FORTNIGHTLY:
        sketch->meeting.weeks = (number % 2 ? WEEKS_ODD : WEEKS_EVEN) & ((1U << SCHOOL_WEEKS) - 1);
        break;
    case COURSE_PROJECT:
        sketch->spec.meeting_count = 0;
        sketch->spec.max_credits = 400;
        break;
    }
}

static verdict_t add_lecture(school_t *school, const offering_t *offering, subject_t *subject,
                             int number)
{
    sketch_t sketch;
    start_sketch(school, offering, &sketch);
    book_lecture(subject, &sketch);
    apply_form(school, offering->form, number, &sketch);
    sketch.spec.credits = forms[offering->form].credits;
    sketch.spec.capacity = forms[offering->form].seats;
    if (offering->form == COURSE_LECTURE) {
        sketch.spec.capacity += (2 - (offering->code[2] - '0')) * 15;
    }
    char label[2 * DEMO_ID_SIZE];
    if (offering->crosslist) {
        (void)snprintf(label, sizeof label, "%s/%s-%02d", offering->code, offering->crosslist,
                       number);
        sketch.spec.crosslist = label;
    }
    (void)snprintf(sketch.id, sizeof sketch.id, "%s-%02d", offering->code, number);
    verdict_t verdict = section_put(school->draft, &sketch.spec);
    if (verdict != VERDICT_DONE || !offering->crosslist) {
        return verdict;
    }
    sketch.spec.course = offering->crosslist;
    (void)snprintf(sketch.id, sizeof sketch.id, "%s-%02d", offering->crosslist, number);
    return section_put(school->draft, &sketch.spec);
}

static verdict_t add_lab(school_t *school, const offering_t *offering, subject_t *subject,
                         int number)
{
    sketch_t sketch;
    start_sketch(school, offering, &sketch);
    book_lab(subject, &sketch);
    sketch.spec.component = "Lab";
    sketch.spec.credits = 0;
    sketch.spec.capacity = LAB_SEATS;
    (void)snprintf(sketch.id, sizeof sketch.id, "%s-L%d", offering->code, number);
    return section_put(school->draft, &sketch.spec);
}

verdict_t school_add_sections(school_t *school)
{
    subject_t subject = {0};
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < school_offering_count; i++) {
        const offering_t *offering = &school_offerings[i];
        if (i > 0 && strncmp(offering->code, offering[-1].code, 2) != 0) {
            subject = (subject_t){.number = subject.number + 1};
        }
        int labs = offering->form == COURSE_WITH_LAB ? offering->sections * LABS_PER_LECTURE : 0;
        for (int number = 1; number <= offering->sections && verdict == VERDICT_DONE; number++) {
            verdict = add_lecture(school, offering, &subject, number);
        }
        for (int number = 1; number <= labs && verdict == VERDICT_DONE; number++) {
            verdict = add_lab(school, offering, &subject, number);
        }
    }
    return verdict;
}
