/* Students named after colours and things in science, with the courses that they have passed. */
#include <stdio.h>
#include <string.h>

#include "cli/demo/school.h"
#include "registry/rules/registrar.h"

#define FIRST_STUDENT_ID 10001

const char *const school_year_groups[SCHOOL_YEARS] = {"first-year", "sophomore", "junior",
                                                      "senior"};

/* The lengths of these two lists share no factor, so stepping through both meets every pair. */
static const char *const colours[59] = {
    "Indigo",  "Amber",   "Teal",     "Crimson",  "Cobalt",  "Ochre",    "Violet",  "Sepia",
    "Azure",   "Coral",   "Umber",    "Jade",     "Magenta", "Slate",    "Saffron", "Cyan",
    "Maroon",  "Olive",   "Ivory",    "Scarlet",  "Navy",    "Lilac",    "Bronze",  "Mint",
    "Russet",  "Cerise",  "Khaki",    "Mauve",    "Silver",  "Lemon",    "Plum",    "Emerald",
    "Sienna",  "Aqua",    "Copper",   "Fuchsia",  "Sage",    "Garnet",   "Beige",   "Cerulean",
    "Peach",   "Onyx",    "Lime",     "Burgundy", "Pearl",   "Tawny",    "Orchid",  "Pewter",
    "Apricot", "Verdant", "Carmine",  "Taupe",    "Topaz",   "Lavender", "Golden",  "Charcoal",
    "Sable",   "Mustard", "Viridian",
};
static const char *const things[61] = {
    "Quasar",  "Lemma",    "Photon",   "Tangent",  "Isotope",  "Nebula",  "Vector",  "Enzyme",
    "Quark",   "Fractal",  "Piston",   "Comet",    "Axiom",    "Plasma",  "Helix",   "Diode",
    "Pulsar",  "Cosine",   "Proton",   "Magma",    "Tensor",   "Neuron",  "Prism",   "Boson",
    "Matrix",  "Zenith",   "Polymer",  "Torque",   "Modulo",   "Geyser",  "Lepton",  "Vertex",
    "Rotor",   "Eclipse",  "Pixel",    "Catalyst", "Radian",   "Meteor",  "Genome",  "Dynamo",
    "Scalar",  "Equinox",  "Muon",     "Fulcrum",  "Kernel",   "Stratus", "Ellipse", "Anode",
    "Gluon",   "Parsec",   "Lattice",  "Ribosome", "Turbine",  "Theorem", "Vortex",  "Qubit",
    "Caldera", "Parabola", "Neutrino", "Pendulum", "Spectrum",
};

void school_name(size_t number, char name[SCHOOL_NAME_SIZE])
{
    (void)snprintf(name, SCHOOL_NAME_SIZE, "%s %s", colours[number % COUNT_OF(colours)],
                   things[number % COUNT_OF(things)]);
}

/* The first student, who is the visitor's, is a sophomore. */
size_t school_year_of(size_t student_number)
{
    return (student_number + 1) % SCHOOL_YEARS;
}

/* Only courses that others build on are recorded, which keeps the journal short. */
static verdict_t add_transcript(school_t *school, const student_t *student)
{
    static const struct {
        const char *course, *after;
        size_t years, percent;
    } foundations[] = {
        {"MA101", NULL, 1, 85},    {"CS101", NULL, 1, 70},    {"CS102", "CS101", 1, 65},
        {"MA102", "MA101", 1, 50}, {"PH101", NULL, 1, 55},    {"BI101", NULL, 1, 35},
        {"CH101", NULL, 1, 35},    {"MA120", NULL, 2, 40},    {"ST101", NULL, 2, 30},
        {"EC101", NULL, 1, 25},    {"EE101", NULL, 1, 20},    {"ME101", NULL, 2, 25},
        {"ES101", NULL, 1, 15},    {"MA201", "MA101", 2, 55}, {"CS201", "CS102", 2, 60},
        {"CS210", "CS102", 2, 60}, {"PH201", "PH101", 2, 55}, {"CH201", "CH101", 2, 55},
        {"BI210", "BI101", 3, 60}, {"ST201", "MA101", 2, 30},
    };
    static const char *const grades[] = {"A", "A", "A-", "B+", "B+", "B", "B", "B-", "C+", "C"};
    bool is_visitor = student->number == 0;
    verdict_t verdict =
        is_visitor ? student_complete(school->draft, student->id, "ST101", "IP") : VERDICT_DONE;
    for (size_t i = 0; i < COUNT_OF(foundations) && verdict == VERDICT_DONE; i++) {
        if (school_year_of(student->number) >= foundations[i].years &&
            (!foundations[i].after || student_completion(student, foundations[i].after)) &&
            (is_visitor ? 50 : school_random(school, 100)) < foundations[i].percent) {
            verdict = student_complete(school->draft, student->id, foundations[i].course,
                                       grades[school_random(school, COUNT_OF(grades))]);
        }
    }
    return verdict;
}

static verdict_t add_student(school_t *school, size_t number)
{
    char id[DEMO_ID_SIZE];
    char name[SCHOOL_NAME_SIZE];
    char email[DEMO_ID_SIZE + sizeof "@millennium.example"];
    char code[ACCESS_CODE_SIZE];
    (void)snprintf(id, sizeof id, "S%zu", FIRST_STUDENT_ID + number);
    (void)snprintf(email, sizeof email, "s%s@millennium.example", id + 1);
    school_name(number, name);
    access_new_code(code);
    if (number == 0) {
        memcpy(school->demo->student, id, sizeof id);
        memcpy(school->demo->code, code, sizeof code);
    }

    const group_t groups[] = {{school_year_groups[school_year_of(number)]}, {"honors"}};
    student_spec_t spec;
    record_blank(&student_type, &spec);
    spec.id = id;
    spec.name = name;
    spec.email = email;
    spec.groups = groups;
    spec.group_count = number % 11 == 5 ? 2 : 1;
    spec.hold = number % 149 == 17 ? "Return the library's telescope" : NULL;
    spec.named_holds = &(hold_t){"bursar", "Last term's laboratory fee is unpaid"};
    spec.named_hold_count = number % 298 == 17;

    draft_t *draft = school->draft;
    verdict_t verdict = student_put(draft, &spec);
    if (verdict == VERDICT_DONE) {
        verdict = student_set_code(draft, id, code);
    }
    return verdict == VERDICT_DONE ? add_transcript(school, term_student(draft->term, id))
                                   : verdict;
}

verdict_t school_add_students(school_t *school)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t number = 0; number < SCHOOL_STUDENTS && verdict == VERDICT_DONE; number++) {
        verdict = add_student(school, number);
    }
    return verdict;
}
