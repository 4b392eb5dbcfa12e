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
WORDING(NOT_OPEN_WITHDRAW_ONLY, "not_open", "withdraw_only",
        "The time for dropping ended at {time}. You can withdraw instead, which leaves a W on your "
        "record.")
WORDING(NOT_OPEN_EARLY_WITHDRAWAL, "not_open", "early_withdrawal",
        "You can still drop {course} (section {section}), which leaves no W on your record. Drop "
        "it instead.")
WORDING(NOT_OPEN_NO_RANKING, "not_open", "no_ranking", "No lottery is taking choices.")
WORDING(NOT_OPEN_EARLY_RANKING, "not_open", "early_ranking", "Ranking opens at {time}.")
WORDING(NOT_OPEN_ADVICE, "not_open", "advice",
        "Your times are at the top of the page. Outside them, ask the registrar.")

WORDING(DEADLINE_ADD, "deadline", "add",
        "The time for adding {course} (section {section}) ended at {time}. Choose another section, "
        "or ask the registrar.")
WORDING(DEADLINE_DROP, "deadline", "drop",
        "The time for dropping {course} (section {section}) ended at {time}. You can withdraw "
        "instead, which leaves a W on your record.")
WORDING(DEADLINE_WITHDRAW, "deadline", "withdraw",
        "The time for leaving {course} (section {section}) ended at {time}. Ask the registrar if "
        "you cannot stay.")
WORDING(DEADLINE_ADVICE, "deadline", "advice",
        "Only the registrar can make an exception to a deadline.")

WORDING(HOLD_PLACED, "hold", "placed",
        "There is a hold on your record ({reason}). Ask the registrar to lift it.")
WORDING(HOLD_NAMED, "hold", "named",
        "There is a hold on your record from {office} ({reason}). Ask that office to lift it.")
WORDING(HOLD_ADVICE, "hold", "advice", "Ask the registrar's office to lift the hold.")

WORDING(RESTRICTED_ALLOW, "restricted", "allow",
        "{course} (section {section}) is only for students in {group}. Choose another section, or "
        "ask the registrar.")
WORDING(RESTRICTED_DENY, "restricted", "deny",
        "{course} (section {section}) is not open to students in {group}. Choose another section, "
        "or ask the registrar.")
WORDING(RESTRICTED_ADVICE, "restricted", "advice",
        "If your programme or year is wrong on your record, the registrar can correct it.")

WORDING(CONSENT_NEEDED, "consent", "needed",
        "{course} (section {section}) needs consent. Ask for it first.")
WORDING(CONSENT_PENDING, "consent", "pending",
        "{course} (section {section}) needs consent, and your request has not been answered yet. "
        "You will get a notice when it is.")
WORDING(CONSENT_DECLINED, "consent", "declined",
        "Consent for {course} (section {section}) was declined. Choose another section, or ask "
        "again with more to go on.")
WORDING(CONSENT_ADVICE, "consent", "advice",
        "Consent does not keep a seat, so enrol as soon as you have it.")

WORDING(DUPLICATE_COURSE_SAME, "duplicate_course", "same",
        "Sections {section} and {other} are both {course}. Keep only one of them.")
WORDING(DUPLICATE_COURSE_CROSSLISTED, "duplicate_course", "crosslisted",
        "{course} (section {section}) is the same class as {other_course} (section {other}). Keep "
        "only one of them.")
WORDING(DUPLICATE_COURSE_ADVICE, "duplicate_course", "advice",
        "Swap sections instead of adding a second one.")

WORDING(RETAKE_PASSED, "retake", "passed",
        "You have already passed {course}. Choose another course, or ask the registrar.")
WORDING(RETAKE_ADVICE, "retake", "advice",
        "To take it again for a better grade, ask the registrar for an override.")

WORDING(ANTIREQUISITE_PASSED, "antirequisite", "passed",
        "{course} cannot be taken after {other_course}, which is on your record. Choose another "
        "course.")
WORDING(ANTIREQUISITE_TAKEN, "antirequisite", "taken",
        "{course} cannot be taken together with {other_course}. Keep only one of them.")
WORDING(ANTIREQUISITE_ADVICE, "antirequisite", "advice",
        "The courses overlap. If you need both, ask the registrar for an override.")

WORDING(PREREQUISITE_UNMET, "prerequisite", "unmet",
        "To take {course} you must first have passed {needs}.")
WORDING(PREREQUISITE_ADVICE, "prerequisite", "advice",
        "If you have covered this elsewhere, ask the registrar for an override.")

WORDING(COREQUISITE_UNMET, "corequisite", "unmet", "{course} must be taken together with {needs}.")
WORDING(COREQUISITE_COMPONENT, "corequisite", "component",
        "{course} also needs a {component} section. Add and drop its sections together.")
WORDING(COREQUISITE_LECTURE, "corequisite", "lecture",
        "{course} also needs a lecture section. Add and drop its sections together.")
WORDING(COREQUISITE_NONE_FITS, "corequisite", "none_fits",
        "No section that goes with {course} (section {section}) fits your timetable. Make room for "
        "one, or choose another section.")
WORDING(COREQUISITE_ADVICE, "corequisite", "advice", "Add or drop them together, in one change.")

WORDING(LINK_APART, "link", "apart",
        "Sections {section} and {other} of {course} do not go together. Choose sections that are "
        "linked.")
WORDING(LINK_ORPHAN, "link", "orphan",
        "The lecture that goes with {course} (section {section}) has been cancelled. Choose "
        "another section or course.")
WORDING(LINK_ADVICE, "link", "advice", "Choose the lecture first, and then one of its own labs.")

WORDING(BLOCK_MOST, "block", "most",
        "{course} is in block {block}, from which you may take {limit} at most. Drop another from "
        "that block in the same change.")
WORDING(BLOCK_ADVICE, "block", "advice",
        "Swap courses within the block, or choose from another block.")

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
WORDING(SECTION_FULL_QUEUE_TOO, "section_full", "queue_too",
        "{course} (section {section}) is full, and its waitlist takes nobody more. Choose another "
        "section.")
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
WORDING(WAITLIST_LIMIT_QUEUE, "waitlist_limit", "queue",
        "The waitlist for {course} (section {section}) is full. Choose another section, or try "
        "again later.")
WORDING(WAITLIST_LIMIT_ADVICE, "waitlist_limit", "advice",
        "Leave one of your other waitlists first.")

WORDING(REQUEST_NEEDLESS, "consent_request", "needless",
        "You need no further consent for {course} (section {section}).")
WORDING(REQUEST_TOO_MANY, "consent_request", "too_many",
        "You can have {limit} requests for consent open at most. Take one back first.")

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
WORDING(INVALID_NOTE, "invalid_request", "note", "The note is too long. Keep it to {limit} bytes.")
WORDING(INVALID_WITHDRAWAL, "invalid_request", "withdrawal",
        "Name the sections to withdraw from in \"drop\", and add none.")
WORDING(INVALID_BALLOT_SIZE, "invalid_request", "ballot_size",
        "You can rank {limit} choices at most.")
WORDING(INVALID_CHOICE, "invalid_request", "choice",
        "Choice {rank} must add 1 to {limit} sections and drop none.")
WORDING(INVALID_CHOICE_OUTSIDE, "invalid_request", "choice_outside",
        "Choice {rank} has a course that the lottery does not give out. Add that one directly.")
WORDING(INVALID_BALLOT_LIMIT, "invalid_request", "ballot_limit",
        "The most courses or credits that you want must be more than 0, or left empty.")
WORDING(INVALID_BALLOT_METHOD, "invalid_request", "ballot_method",
        "This lottery takes only a list of choices, without limits or alternatives.")

/* What may become of a lottery choice, and what did. */
WORDING(CHOICE_TURNS, "choice", "turns",
        "This is {limit} separate courses. It costs {limit} turns and is given, whole or not at "
        "all, on the last of them. Ranking them one by one gives you a better chance.")
WORDING(CHOICE_NO_SEAT, "choice", "no_seat",
        "No seat is free for you, so this can only win a place on the waitlist.")
WORDING(CHOICE_HELD, "choice", "held", "You already have this.")
WORDING(CHOICE_CANCELLED, "choice", "cancelled", "One of its sections has been cancelled.")
WORDING(CHOICE_OUTSIDE, "choice", "outside", "The lottery does not give this out. Add it directly.")
WORDING(CHOICE_TOO_MUCH, "choice", "too_much",
        "With this you would have more courses or credits than you asked for.")
WORDING(CHOICE_ALTERNATIVE, "choice", "alternative",
        "You got an alternative that you ranked higher.")
WORDING(CHOICE_WON, "choice", "won", "You got this at turn {turn}.")
WORDING(CHOICE_WAITLISTED, "choice", "waitlisted",
        "There was no seat for you at turn {turn}, so you joined the waitlist.")
WORDING(CHOICE_MISSED, "choice", "missed",
        "There was no seat for you at turn {turn}, and you could not join the waitlist.")
WORDING(CHOICE_REFUSED, "choice", "refused", "The rules did not allow this at turn {turn}.")
WORDING(CHOICE_RESERVED, "choice", "reserved", "The seats that were left were reserved for others.")
WORDING(CHOICE_FILLED, "choice", "filled", "Section {section} filled at turn {turn}.")
WORDING(CHOICE_WAS_FULL, "choice", "was_full", "Section {section} was full before the draw.")
WORDING(CHOICE_PLACED, "choice", "placed", "You were left without a seat, and this one was free.")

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

/* Signing on with the school's account. The server shows these on a page of its own. */
WORDING(CODES_OFF, "codes_off", "sign_on",
        "Access codes are turned off. Sign in with your school account.")
WORDING(SIGN_ON_STALE, "sign_on_failed", "stale",
        "This sign-in took too long, was already used, or began in another browser. Allow cookies "
        "for this site, and try again.")
WORDING(SIGN_ON_DECLINED, "sign_on_failed", "declined",
        "Your school's sign-on service did not sign you in. Try again, or ask its help desk.")
WORDING(SIGN_ON_AWAY, "sign_on_failed", "away",
        "Your school's sign-on service is not answering. Try again in a few minutes.")
WORDING(SIGN_ON_REFUSED, "sign_on_failed", "refused",
        "The answer from your school's sign-on service could not be accepted. Try again. If it "
        "happens again, tell the registrar; the server's log has the reason.")
WORDING(SIGN_ON_UNVERIFIED, "sign_on_failed", "unverified",
        "The email address of your school account is not verified. Verify it there, and try again.")
WORDING(SIGN_ON_AMBIGUOUS, "sign_on_failed", "ambiguous",
        "More than one student of this term matches your school account. Ask the registrar to "
        "correct the list.")
WORDING(SIGN_ON_NOT_STAFF, "sign_on_failed", "not_staff",
        "Your school account is not one of the staff of this term. Ask the registrar to add it.")
WORDING(SIGN_ON_PAGE_TITLE, "sign_on_page", "title", "You are not signed in")
WORDING(SIGN_ON_PAGE_ACCOUNT, "sign_on_page", "account",
        "Your school knows you as {student}. If that is not you, sign out of your school account "
        "first.")
WORDING(SIGN_ON_PAGE_RETRY, "sign_on_page", "retry", "Try again")
WORDING(SIGN_ON_PAGE_BACK, "sign_on_page", "back", "Go back")

/* The mail that brings an access code. */
WORDING(MAIL_CODE_SUBJECT, "mail", "code_subject", "Your access code")
WORDING(MAIL_CODE, "mail", "code",
        "To choose your courses, sign in with the student id {student} and this access code:")
WORDING(MAIL_CODE_ADVICE, "mail", "code_advice",
        "Keep it to yourself. It replaces any earlier code, so if you get two, use the later one.")

/* Whom a change by staff has affected. */
WORDING(AFFECTED_OVER_CAPACITY, "section_full", "affected",
        "{student} stays in section {section}, beyond its capacity.")
WORDING(AFFECTED_CONFLICT, "time_conflict", "affected",
        "{student} now has sections {section} and {other} at the same time.")
WORDING(AFFECTED_OVER_LIMIT, "credit_limit", "affected",
        "{student} now has {credits} credits, beyond a limit of {max_credits}.")
WORDING(AFFECTED_NEW_HOLD, "hold", "affected",
        "{student} loses an override of holds for section {section}, which was granted before this "
        "hold.")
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
WORDING(NOTICE_WITHDRAWN, "withdrawn", "by_registrar",
        "The registrar withdrew you from {course} (section {section}), which leaves a W on your "
        "record.")
WORDING(NOTICE_NOW_A_SWAP, "waitlisted", "now_a_swap",
        "You are still waiting for {course} (section {section}). If you get in, it replaces "
        "section {other}. Leave the waitlist if you would rather stay.")
WORDING(NOTICE_WAIT_LEFT_COURSE, "unwaitlisted", "left_course",
        "You have left {course}, so you are no longer waiting for its section {section}.")
WORDING(NOTICE_WAIT_ENDED, "unwaitlisted", "deadline",
        "The time for adding {course} (section {section}) has ended, and so has its waitlist. You "
        "did not get a seat.")
WORDING(NOTICE_CONSENT_GRANTED, "consent_granted", "granted",
        "You have consent to take {course} (section {section}). It keeps no seat, so enrol now.")
WORDING(NOTICE_CONSENT_DECLINED, "consent_declined", "declined",
        "Your request to take {course} (section {section}) was declined.")
WORDING(NOTICE_CONSENT_DECLINED_WHY, "consent_declined", "with_reason",
        "Your request to take {course} (section {section}) was declined. {reason}")
WORDING(NOTICE_PREREQUISITE, "dropped", "prerequisite",
        "You were dropped from {course} (section {section}), because it needs {needs} and your "
        "grades do not show that. Ask the registrar if they are wrong.")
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
WORDING(NOTICE_PLACED, "placed", "by_lottery",
        "The lottery placed you in {course} (section {section}), which had a free seat.")
WORDING(NOTICE_WAIT_OUTRANKED, "unwaitlisted", "outranked",
        "You now have what you ranked higher, so you have left the waitlist for {course} (section "
        "{section}).")
WORDING(NOTICE_CALLED_OFF, "lottery_changed", "cancelled",
        "The registrar cancelled the lottery, and your choices were discarded. If there is "
        "another, rank them again.")
WORDING(NOTICE_RESCHEDULED, "lottery_changed", "schedule",
        "The registrar changed the lottery after you ranked your choices. The lottery's record "
        "shows how.")
WORDING(NOTICE_NEW_SEED, "lottery_changed", "new_seed",
        "The registrar gave the lottery a new seed. Your choices stand, and the lottery's record "
        "shows both hashes.")
WORDING(NOTICE_DRAWN_EARLY, "lottery_changed", "early",
        "The registrar drew the lottery before its closing time.")
WORDING(NOTICE_SCHOOL_CHANGED, "lottery_changed", "school",
        "Staff changed sections, settings or students' records in a way that may bear on the "
        "lottery. The lottery's record lists the changes.")
