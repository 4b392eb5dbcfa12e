/* The English of every message for students: WORDING(NAME, code, case, template).
 *
 * A message's key is "code.case", where the code is its problem's, and the case "advice" says what
 * to do about any problem with that code. Pages and translations go by keys, so a key keeps its
 * meaning and its values. A {name} in a template is one of message.h's values. A template is whole
 * sentences and a value is never English, so that another language can order them as it must.
 *
 * No include guard: message.h and message.c each define WORDING and read the list. */

/* Broken rules, and what a student can do about each. */
WORDING(NOT_OPEN_LOTTERY, "not_open", "lottery",
        "Seats are being given out by lottery. Rank your choices instead.")
WORDING(NOT_OPEN_CLOSED, "not_open", "closed", "Registration is closed.")
WORDING(NOT_OPEN_EARLY, "not_open", "early", "Your registration opens at {time}.")
WORDING(NOT_OPEN_LATE, "not_open", "late", "Your registration closed at {time}.")
WORDING(NOT_OPEN_LATE_DROP, "not_open", "late_drop", "The time for dropping ended at {time}.")
WORDING(NOT_OPEN_NO_RANKING, "not_open", "no_ranking", "No lottery is taking choices.")
WORDING(NOT_OPEN_EARLY_RANKING, "not_open", "early_ranking", "Ranking opens at {time}.")
WORDING(NOT_OPEN_ADVICE, "not_open", "advice",
        "Your times are at the top of the page. Outside them, ask the registrar.")

WORDING(HOLD_PLACED, "hold", "placed",
        "There is a hold on your record ({reason}). Ask the registrar to lift it.")
WORDING(HOLD_ADVICE, "hold", "advice", "Ask the registrar's office to lift the hold.")

WORDING(DUPLICATE_COURSE_SAME, "duplicate_course", "same",
        "Sections {section} and {other} are both {course}. Keep only one of them.")
WORDING(DUPLICATE_COURSE_CROSSLISTED, "duplicate_course", "crosslisted",
        "{course} (section {section}) is the same class as {other_course} (section {other}). Keep "
        "only one of them.")
WORDING(DUPLICATE_COURSE_ADVICE, "duplicate_course", "advice",
        "Swap sections instead of adding a second one.")

WORDING(PREREQUISITE_UNMET, "prerequisite", "unmet",
        "To take {course} you must first have passed {needs}.")
WORDING(PREREQUISITE_ADVICE, "prerequisite", "advice",
        "If you have covered this elsewhere, ask the registrar for an override.")

WORDING(COREQUISITE_UNMET, "corequisite", "unmet", "{course} must be taken together with {needs}.")
WORDING(COREQUISITE_COMPONENT, "corequisite", "component",
        "{course} also needs a {component} section. Add and drop its sections together.")
WORDING(COREQUISITE_LECTURE, "corequisite", "lecture",
        "{course} also needs a lecture section. Add and drop its sections together.")
WORDING(COREQUISITE_ADVICE, "corequisite", "advice", "Add or drop them together, in one change.")

WORDING(TIME_CONFLICT_OVERLAP, "time_conflict", "overlap",
        "{course} (section {section}) meets at the same time as {other_course} (section {other}).")
WORDING(TIME_CONFLICT_ADVICE, "time_conflict", "advice",
        "Choose another section, or drop the other one in the same change.")

WORDING(CREDIT_LIMIT_EXCEEDED, "credit_limit", "exceeded",
        "With {course} you would have {credits} credits, and your limit is {max_credits}.")
WORDING(CREDIT_LIMIT_ADVICE, "credit_limit", "advice",
        "Drop a course, take fewer credits, or ask the registrar for a higher limit.")

WORDING(SECTION_FULL_TAKEN, "section_full", "taken",
        "{course} (section {section}) is full. You can join its waitlist.")
WORDING(SECTION_FULL_NO_SEATS, "section_full", "no_seats",
        "{course} (section {section}) has no seats on offer. You can join its waitlist.")
WORDING(SECTION_FULL_ADVICE, "section_full", "advice",
        "Join its waitlist, or choose another section.")

WORDING(RESERVED_GROUP, "reserved", "group",
        "The seats left in {course} (section {section}) are reserved for {group}. You can join its "
        "waitlist.")
WORDING(RESERVED_UNTIL, "reserved", "until",
        "The seats left in {course} (section {section}) are reserved for {group} until {time}. You "
        "can join its waitlist.")
WORDING(RESERVED_ADVICE, "reserved", "advice",
        "Join its waitlist: you move up if the seats are released.")

/* Other refusals of a command. */
WORDING(WAITLIST_LIMIT_ENTRIES, "waitlist_limit", "entries",
        "You can be on {limit} waitlists at most. Leave one first.")
WORDING(WAITLIST_LIMIT_SECTIONS, "waitlist_limit", "sections",
        "One waitlist entry can wait for {limit} sections at most.")
WORDING(WAITLIST_LIMIT_NONE, "waitlist_limit", "none", "This term has no waitlists.")
WORDING(WAITLIST_LIMIT_ADVICE, "waitlist_limit", "advice",
        "Leave one of your other waitlists first.")

WORDING(UNKNOWN_SECTION_NAMED, "unknown_section", "named", "There is no section {section}.")
WORDING(UNKNOWN_SECTION_BAD_ID, "unknown_section", "bad_id", "There is no section with that id.")
WORDING(UNKNOWN_SECTION_IN_PATH, "unknown_section", "in_path", "There is no section with this id.")
WORDING(UNKNOWN_SECTION_ADVICE, "unknown_section", "advice",
        "It may have been cancelled. Search the catalog for another.")

WORDING(UNKNOWN_STUDENT_NAMED, "unknown_student", "named", "There is no student {student}.")
WORDING(UNKNOWN_STUDENT_BAD_ID, "unknown_student", "bad_id", "There is no student with that id.")
WORDING(UNKNOWN_STUDENT_IN_PATH, "unknown_student", "in_path", "There is no student with this id.")

WORDING(TIMETABLE_NONE, "timetable", "none",
        "These courses do not fit in one timetable. Leave one out, or free some time.")
WORDING(TIMETABLE_GAVE_UP, "timetable", "gave_up",
        "No timetable was found in time. Keep a section or leave out a course, and try again.")
WORDING(TIMETABLE_NO_SECTION, "timetable", "no_section",
        "No section of {course} is open to you at the times that you have left free.")
WORDING(TIMETABLE_UNKNOWN, "timetable", "unknown_course", "There is no course {course}.")
WORDING(TIMETABLE_TOO_MANY, "timetable", "too_many",
        "A timetable can be found for {limit} courses at most.")

WORDING(NO_LOTTERY_PENDING, "no_lottery", "pending", "No lottery is waiting to be drawn.")
WORDING(NO_LOTTERY_ADVICE, "no_lottery", "advice",
        "Reload the page to see where registration stands.")

WORDING(INVALID_CREDITS, "invalid_request", "credits",
        "Section {section} is taken for {credits} credits.")
WORDING(INVALID_CREDITS_EITHER, "invalid_request", "credits_either",
        "Section {section} is taken for {credits} or {max_credits} credits.")
WORDING(INVALID_CREDITS_RANGE, "invalid_request", "credits_range",
        "Section {section} is taken for {credits} to {max_credits} credits.")
WORDING(INVALID_CHANGE_SIZE, "invalid_request", "change_size",
        "One change can add {limit} sections at most, and drop as many.")
WORDING(INVALID_ADD_AND_DROP, "invalid_request", "add_and_drop",
        "Section {section} cannot be both added and dropped.")
WORDING(INVALID_EMPTY_WAIT, "invalid_request", "empty_wait",
        "Name a section to wait for in \"add\".")
WORDING(INVALID_BALLOT_SIZE, "invalid_request", "ballot_size",
        "You can rank {limit} choices at most.")
WORDING(INVALID_CHOICE, "invalid_request", "choice",
        "Choice {rank} must add 1 to {limit} sections and drop none.")

WORDING(STALE_COPY, "stale", "copy",
        "This was changed in another window or on another device, so nothing was saved. Load it "
        "again and repeat your change.")

/* Refusals of a request before, or instead of, its command. */
WORDING(UNAUTHORIZED_SIGNED_OUT, "unauthorized", "signed_out",
        "You are not signed in, or your sign-in has ended. Sign in and try again.")
WORDING(CREDENTIALS_CODE, "invalid_credentials", "code",
        "That student id and access code do not match. Check both, or ask the registrar for a new "
        "code.")
WORDING(CREDENTIALS_SIGN_ON, "invalid_credentials", "sign_on",
        "Single sign-on did not name a student of this term. Ask the registrar.")
WORDING(CREDENTIALS_TOKEN, "invalid_credentials", "token",
        "That is not a registrar's token for this term.")
WORDING(CREDENTIALS_ADVICE, "invalid_credentials", "advice",
        "Check both for typing mistakes. The registrar can issue a new code.")
WORDING(NOT_FOUND_SIGN_ON, "not_found", "sign_on", "Single sign-on is not set up on this server.")
WORDING(WRONG_ROLE_STUDENT, "wrong_role", "student", "This needs a student's sign-in.")
WORDING(WRONG_ROLE_REGISTRAR, "wrong_role", "registrar", "Only a registrar may do this.")
WORDING(CROSS_SITE_CHANGE, "cross_site", "change", "Another site may not make changes here.")
WORDING(RATE_LIMITED_ACCOUNT, "rate_limited", "account",
        "Your account is sending requests too quickly. Wait a moment and try again.")
WORDING(UNAVAILABLE_BUSY, "unavailable", "busy",
        "The server is busy, and nothing has changed. Try again in a moment.")
WORDING(UNAVAILABLE_NOT_SAVED, "unavailable", "not_saved",
        "The change could not be saved, and nothing has changed. Try again in a moment.")
WORDING(UNAVAILABLE_IN_DOUBT, "unavailable", "in_doubt",
        "The database went away while saving, so the change may or may not have been made. Check "
        "in a moment.")

/* Whom a change by staff has affected. */
WORDING(AFFECTED_OVER_CAPACITY, "section_full", "affected",
        "{student} stays in section {section}, beyond its capacity.")
WORDING(AFFECTED_CONFLICT, "time_conflict", "affected",
        "{student} now has sections {section} and {other} at the same time.")
WORDING(AFFECTED_OVER_LIMIT, "credit_limit", "affected",
        "{student} now has {credits} credits, beyond a limit of {max_credits}.")
WORDING(AFFECTED_SEAT_CANCELLED, "section_cancelled", "enrolled",
        "{student} was enrolled in section {section}.")
WORDING(AFFECTED_WAIT_CANCELLED, "section_cancelled", "waiting",
        "{student} was waiting for section {section}.")

/* Notices. The code is the notice's kind. */
WORDING(NOTICE_ENROLLED, "enrolled", "by_registrar",
        "The registrar enrolled you in {course} (section {section}).")
WORDING(NOTICE_DROPPED, "dropped", "by_registrar",
        "The registrar dropped you from {course} (section {section}).")
WORDING(NOTICE_PROMOTED, "promoted", "by_waitlist",
        "The waitlist enrolled you in {course} (section {section}).")
WORDING(NOTICE_SWAPPED_OUT, "dropped", "by_waitlist",
        "The waitlist dropped you from {course} (section {section}).")
WORDING(NOTICE_WAITLISTED, "waitlisted", "by_registrar",
        "The registrar put you on the waitlist for {course} (section {section}).")
WORDING(NOTICE_UNWAITLISTED, "unwaitlisted", "by_registrar",
        "The registrar took you off the waitlist for {course} (section {section}).")
WORDING(NOTICE_MOVED, "moved", "meeting",
        "The time or place of {course} (section {section}) has changed.")
WORDING(NOTICE_MOVED_INTO_CONFLICT, "moved", "into_conflict",
        "The time or place of {course} (section {section}) has changed, and it now meets at the "
        "same time as {other_course}.")
WORDING(NOTICE_CREDITS, "credits", "changed",
        "{course} (section {section}) now counts for {credits} credits.")
WORDING(NOTICE_SEAT_CANCELLED, "cancelled", "enrolled",
        "{course} (section {section}), which you were enrolled in, has been cancelled.")
WORDING(NOTICE_SEAT_CANCELLED_WHY, "cancelled", "enrolled_with_reason",
        "{course} (section {section}), which you were enrolled in, has been cancelled. {reason}")
WORDING(NOTICE_WAIT_CANCELLED, "cancelled", "waiting",
        "{course} (section {section}), which you were waiting for, has been cancelled.")
WORDING(NOTICE_WAIT_CANCELLED_WHY, "cancelled", "waiting_with_reason",
        "{course} (section {section}), which you were waiting for, has been cancelled. {reason}")
WORDING(NOTICE_LOTTERY, "lottery", "drawn",
        "The lottery has been drawn. You got {won} of your {choices} choices, and are on the "
        "waitlist for {waiting}.")
