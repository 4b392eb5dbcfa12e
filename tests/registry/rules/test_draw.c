/* That the draw cannot be gamed, and what its waitlists do afterwards. The school's secret and
 * clock are fixed, so every run draws the same lotteries. */
#include <stdio.h>
#include <string.h>

#include "registry/rules/lottery/choice.h"
#include "tests/registry/rules/school.h"

#define STUDENTS 9
#define DRAWS 300

static void schedule(const char *json)
{
    assert_ok(
        RUN(REGISTRAR, lottery_schedule(&draft, school_record(&lottery_type, NULL, "%s", json))));
}

/* "AB C=1 D=1" is three choices: A with B, and then C and D as alternatives. */
static const char *rank_up_to(const char *student, const char *text, int32_t courses,
                              int32_t credits)
{
    choice_t choices[16];
    ballot_t ballot = {choices, 0, courses, credits};
    while (*text) {
        char sections[32] = "";
        size_t length = strcspn(text, " =");
        for (size_t i = 0; i < length; i++) {
            sections[2 * i] = text[i];
            sections[2 * i + 1] = i + 1 < length ? ' ' : '\0';
        }
        int32_t one_of = text[length] == '=' ? text[length + 1] - '0' : UNSET;
        choices[ballot.choice_count++] = (choice_t){*change_of(sections), one_of};
        text += strcspn(text, " ");
        text += *text == ' ';
    }
    return RUN(ACTOR_STUDENT, lottery_rank(&draft, student, &ballot));
}

static void rank(const char *student, const char *text)
{
    assert_ok(rank_up_to(student, text, UNSET, UNSET));
}

static void draw(void)
{
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
}

static const char *student_id(int index)
{
    return mmpool_printf(draft.pool, "s%d", index + 1);
}

static void set_sections(const char *letters, const char *json)
{
    for (; *letters; letters++) {
        set_section((char[]){*letters, '\0'}, "%s", json);
    }
}

static const char *fates_of(const char *student)
{
    receipt_t receipt;
    result_t room[RECEIPT_MAX_RESULTS];
    assert_true(receipt_read(draft.term, term_student(draft.term, student), &receipt, room));
    mmpool_buf_t text;
    mmpool_buf_init(&text, draft.pool);
    for (size_t i = 0; i < receipt.count; i++) {
        mmpool_buf_printf(&text, "%s%s", i ? " " : "", fate_name(room[i].fate));
    }
    return mmpool_buf_string(&text);
}

static void start_afresh(int number)
{
    assert_int_equal(school_close(NULL), 0);
    assert_int_equal(school_open(NULL), 0);
    draft.now += INT64_C(1000) * number;
}

/* Everyone wants A, B, C and D, which have seats for half of that. Counts what s1 gets of them. */
static int seats_with(const char *ballot, int number)
{
    start_afresh(number);
    set_sections("AB", "{'capacity':4}");
    set_sections("CD", "{'capacity':5}");
    set_section("E", "{'corequisites':'XA1 or XB1 or XC1 or XD1'}");
    for (const char *id = "ABCD"; *id; id++) {
        set_section((char[]){*id, '\0'}, "{'course':'X%c1'}", *id);
    }
    schedule("{}");
    for (int i = 0; i < STUDENTS; i++) {
        rank(student_id(i), i ? "A B C D" : ballot);
    }
    draw();
    int seats = 0;
    for (const char *held = timetable_of("s1"); *held; held++) {
        seats += *held >= 'A' && *held <= 'D';
    }
    return seats;
}

static void bundling_gains_nothing(void **state)
{
    (void)state;
    static const char *const ballots[] = {
        "A B C D", "ABCD", "AB CD", "ABCD A B C D", "EABCD A B C D", "ABC=1 AB=1 A=1 D",
    };
    int honest = 0;
    for (size_t i = 0; i < sizeof ballots / sizeof *ballots; i++) {
        int seats = 0;
        for (int number = 0; number < DRAWS; number++) {
            seats += seats_with(ballots[i], number);
        }
        printf("%-18s %.2f seats\n", ballots[i], (double)seats / DRAWS);
        honest = i ? honest : seats;
        assert_in_range(seats, i ? 0 : DRAWS * 3 / 2, honest);
    }
}

static void every_place_is_equally_likely(void **state)
{
    (void)state;
    int counts[STUDENTS][STUDENTS] = {0};
    const double expected = 100;
    for (int number = 0; number < STUDENTS * expected; number++) {
        /* Half differ by their seed, and half share one and differ by their public value. */
        bool by_value = number % 2;
        start_afresh(by_value ? 0 : number);
        set_section("A", "{}");
        schedule(by_value ? "{'source':'Dice','closes_at':'2027-01-06'}" : "{}");
        for (int i = 0; i < STUDENTS; i++) {
            rank(student_id(i), "A");
        }
        set_clock("2027-01-06");
        const char *value = by_value ? mmpool_printf(draft.pool, "%d", number) : NULL;
        assert_ok(RUN(REGISTRAR, lottery_draw(&draft, value)));
        for (int i = 0; i < STUDENTS; i++) {
            counts[i][term_student(draft.term, student_id(i))->receipt->number - 1]++;
        }
    }
    double chi_squared = 0;
    for (int i = 0; i < STUDENTS * STUDENTS; i++) {
        int count = counts[i / STUDENTS][i % STUDENTS];
        double off = count - expected;
        chi_squared += off * off / expected;
    }
    /* For permutations, 8/9 of it has 64 degrees of freedom: 105 is passed once in a thousand. */
    printf("chi-squared %.1f\n", chi_squared * 8 / 9);
    assert_true(chi_squared * 8 / 9 < 105);
}

static int32_t turns_for(const char *student, const char *sections)
{
    plan_t plan;
    plan_resolve(&plan, draft.term, term_student(draft.term, student), change_of(sections));
    return choice_turns(&plan);
}

static void only_what_a_course_needs_rides_with_it(void **state)
{
    (void)state;
    set_section("A", "{'course':'CH1','corequisites':'LB1'}");
    set_section("B", "{'course':'CH1','component':'lab'}");
    set_section("C", "{'course':'PH1','corequisites':'LB1 or MA1'}");
    set_section("L", "{'course':'LB1'}");
    set_section("M", "{'course':'MA1','corequisites':'MA2'}");
    set_section("N", "{'course':'MA2','corequisites':'MA1'}");
    set_section("P", "{'course':'PR1','corequisites':'Best taken with LB1'}");
    assert_int_equal(turns_for("s1", "A B L"), 1);
    assert_int_equal(turns_for("s1", "M N"), 1);
    assert_int_equal(turns_for("s1", "N M C"), 1);
    assert_int_equal(turns_for("s1", "A B C L"), 2);
    assert_int_equal(turns_for("s1", "C L M N"), 2);
    assert_int_equal(turns_for("s1", "P L"), 2);
    assert_ok(RUN(REGISTRAR, student_complete(&draft, "s2", "LB1", "A")));
    assert_int_equal(turns_for("s2", "A B L"), 2);
    assert_ok(change("s3", "L"));
    assert_int_equal(turns_for("s3", "C M N"), 2);
}

static void a_ballot_says_how_much_it_wants(void **state)
{
    (void)state;
    set_sections("ABCD", "{}");
    set_section("E", "{'credits':1}");
    schedule("{}");
    assert_ok(rank_up_to("s1", "A B C D", 2, UNSET));
    assert_ok(rank_up_to("s2", "A B C E", UNSET, 700));
    assert_ok(rank_up_to("s3", "A BC D", 2, UNSET));
    assert_string_equal(rank_up_to("s4", "A", 0, UNSET), "invalid_request");
    rank("s4", "A=1 B=2 C=1 D=2 E");
    draw();
    assert_string_equal(fates_of("s1"), "won won enough enough");
    assert_string_equal(fates_of("s2"), "won won enough won");
    assert_string_equal(fates_of("s3"), "won enough won");
    assert_string_equal(fates_of("s4"), "won won alternative alternative won");
}

static void promotion_replaces_only_what_is_in_the_way(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0}");
    set_sections("BCD", "{}");
    set_sections("AB", "{'meetings':[{'days':['mon'],'start':'09:00','end':'10:00'}]}");
    set_student("s2", "{'max_credits':6}");
    schedule("{}");
    rank("s1", "A B C");
    rank("s2", "A C D");
    rank("s3", "A C D");
    rank("s4", "A=1 C=1 D");
    assert_ok(rank_up_to("s5", "C A D", 2, UNSET));
    draw();
    set_section("A", "{'capacity':5}");
    assert_string_equal(change("s9", "A"), "section_full:A");
    assert_string_equal(timetable_of("s1"), "C A");
    assert_string_equal(timetable_of("s2"), "C A");
    assert_string_equal(timetable_of("s3"), "C D A");
    assert_string_equal(timetable_of("s4"), "D A");
    assert_string_equal(timetable_of("s5"), "C A");
}

static void promotions_climb_the_ballot_and_never_descend(void **state)
{
    (void)state;
    set_sections("ABC", "{'capacity':0}");
    set_section("D", "{}");
    set_student("s3", "{'max_credits':3}");
    schedule("{}");
    rank("s1", "A=1 B=1 C=1 D=1");
    assert_ok(rank_up_to("s2", "A B C D", 1, UNSET));
    rank("s3", "A B C D");
    draw();
    const char *queue = queue_of("A");
    for (const char *next = "BCA", *held = "BBA"; *next; next++, held++) {
        assert_string_equal(queue_of("A"), queue);
        set_section((char[]){*next, '\0'}, "{'capacity':3}");
        for (int i = 0; i < 3; i++) {
            assert_string_equal(timetable_of(student_id(i)), ((char[]){*held, '\0'}));
        }
    }
    assert_string_equal(queue_of("C"), "s3");
}

static void other_sections_stay_first_come_first_served(void **state)
{
    (void)state;
    set_section("A", "{'course':'SE1','crosslist':'X'}");
    set_section("L", "{'course':'SE1','component':'lab'}");
    set_sections("BX", "{}");
    schedule("{'sections':['A']}");
    assert_ok(change("s1", "B"));
    assert_string_equal(change("s1", "A L"), "not_open:A");
    assert_string_equal(change("s1", "X"), "not_open:X");
    assert_string_equal(rank_up_to("s2", "B", UNSET, UNSET), "invalid_request");
    assert_string_equal(rank_up_to("s2", "ALB", UNSET, UNSET), "invalid_request");
    rank("s2", "AL");
    schedule("{'sections':['A','B']}");
    rank("s3", "B");
    schedule("{'sections':['A']}");
    rank("s3", "B X");
    draw();
    assert_string_equal(timetable_of("s2"), "A L");
    assert_string_equal(fates_of("s3"), "outside won");
}

/* Whether the timetable is these sections, each named by one letter, in any order. */
static bool holds_just(const char *student, const char *sections)
{
    const char *held = timetable_of(student);
    return strlen(held) == strlen(sections) && strspn(sections, held) == strlen(sections);
}

static void fill_places_everyone_that_the_rules_allow(void **state)
{
    (void)state;
    set_term("{'blocks':[{'name':'am','least':1},{'name':'pm'},{'name':'club','least':0}]}");
    set_section("A", "{'block':'am','capacity':0}");
    set_sections("BC", "{'block':'am','capacity':4}");
    set_section("P", "{'block':'pm','course':'PM1'}");
    set_section("Q", "{'block':'pm','course':'PM1','component':'lab'}");
    set_section("K", "{'block':'club'}");
    set_student("s9", "{'hold':'Fees'}");
    schedule("{'fill':true}");
    rank("s1", "A");
    rank("s2", "C");
    draw();
    assert_string_equal(fates_of("s1"), "waitlisted placed placed placed");
    assert_true(holds_just("s1", "B P Q"));
    assert_true(holds_just("s2", "C P Q"));
    assert_int_equal(draft.term->enrollment_count, 8 * 3);
    assert_string_equal(timetable_of("s9"), "");
    set_section("A", "{'capacity':1}");
    assert_true(holds_just("s1", "A P Q"));
}

static void fill_without_blocks_serves_entrants_first(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0}");
    set_section("B", "{'capacity':2}");
    set_section("C", "{}");
    schedule("{'fill':true,'sections':['A','B']}");
    rank("s5", "A");
    draw();
    assert_int_equal(strncmp(roster_of("B"), "s5 s", 4), 0);
    assert_string_equal(roster_of("C"), "");
}

static void a_value_has_one_form(void **state)
{
    (void)state;
    char value[LOTTERY_VALUE_SIZE];
    assert_int_equal(line_read_value(" 42, 08-4 / 0A 000\n", value), 0);
    assert_string_equal(value, "0 4 8 0a 42");
    assert_int_equal(line_read_value(" , ", value), -1);
    assert_int_equal(line_read_value("4:s1", value), -1);
    assert_int_equal(line_read_value("4\xe2\x80\x8b", value), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(bundling_gains_nothing),
        school_test(every_place_is_equally_likely),
        school_test(only_what_a_course_needs_rides_with_it),
        school_test(a_ballot_says_how_much_it_wants),
        school_test(promotion_replaces_only_what_is_in_the_way),
        school_test(promotions_climb_the_ballot_and_never_descend),
        school_test(other_sections_stay_first_come_first_served),
        school_test(fill_places_everyone_that_the_rules_allow),
        school_test(fill_without_blocks_serves_entrants_first),
        school_test(a_value_has_one_form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
