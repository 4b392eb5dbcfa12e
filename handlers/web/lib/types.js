/* The shapes of the replies that both pages read; docs/api.md describes them. */

/**
 * @typedef {object} Meeting
 * @property {string[]} days
 * @property {string | null} start
 * @property {string | null} end
 * @property {string | null} start_date
 * @property {string | null} end_date
 * @property {number[]} weeks
 * @property {string} room
 */

/**
 * @typedef {object} Section
 * @property {string} id
 * @property {string} course
 * @property {string} title
 * @property {number | null} credits
 * @property {number | null} max_credits
 * @property {boolean} credits_either
 * @property {number} capacity
 * @property {number} enrolled
 * @property {number} waiting
 * @property {number} free
 * @property {string} instructor
 * @property {string} description
 * @property {string} component
 * @property {string[]} components
 * @property {string} prerequisites
 * @property {boolean} prerequisites_enforced
 * @property {string} corequisites
 * @property {boolean} corequisites_enforced
 * @property {string} crosslist
 * @property {string} allow
 * @property {string} deny
 * @property {boolean} consent
 * @property {string} antirequisites
 * @property {boolean} repeatable
 * @property {string} link
 * @property {string} block
 * @property {string | null} add_deadline
 * @property {string | null} drop_deadline
 * @property {string | null} withdraw_deadline
 * @property {string} [adds_until] in force, whether its own or the term's
 * @property {string} [drops_until]
 * @property {string} [withdrawals_until]
 * @property {number | null} waitlist_capacity
 * @property {Meeting[]} meetings
 * @property {Meeting[]} untimed_meetings
 * @property {{group: string, seats: number, until: string | null}[]} reserved
 */

/**
 * @typedef {Pick<Section, "id" | "enrolled" | "waiting" | "free">} Seats
 * @typedef {{sections: Section[], total: number, next: string | null, seq: number}} SectionPage
 * @typedef {{opens_at: string | null, closes_at: string | null}} Times
 */

/**
 * @typedef {object} Course
 * @property {string} course
 * @property {string} title
 * @property {number | null} credits
 * @property {number | null} max_credits
 * @property {string[]} components
 * @property {number} sections
 * @property {boolean} [titles_differ] among its sections
 * @property {Record<string, number>} seats the free seats of each section
 */

/**
 * @typedef {object} Lottery
 * @property {"scheduled" | "open" | "closed" | "drawn"} status
 * @property {string | null} opens_at
 * @property {string | null} closes_at
 * @property {number} max_choices
 * @property {string[]} priority
 * @property {string} seed_hash
 * @property {string | null} seed
 * @property {string | null} drawn_at
 * @property {number} ballots
 * @property {string} source
 * @property {string[]} sections none means all
 * @property {string[]} sharing_seats
 * @property {boolean} fill
 * @property {number} method
 * @property {string | null} value
 * @property {string | null} order_hash
 */

/**
 * @typedef {object} LotteryNote
 * @property {"cancelled" | "new_seed" | "drawn_early" | "succeeded" | "schedule" | "settings"
 *   | "section" | "more_sections" | "other_sections" | "new_students" | "groups" | "records"
 *   | "seats"} kind
 * @property {string} seed_hash
 * @property {string} time
 * @property {number} count
 * @property {number} ballots
 * @property {boolean} after_closing
 * @property {string | null} section
 * @property {Record<string, unknown>} before
 * @property {Record<string, unknown>} after
 */

/**
 * @typedef {Change & {one_of?: number | null}} Ranked
 *
 * @typedef {object} Ballot
 * @property {Ranked[]} choices
 * @property {number | null} [max_courses]
 * @property {number | null} [max_credits]
 * @property {{rank: number, problems: Problem[]}[]} [warnings]
 */

/**
 * @typedef {object} Receipt
 * @property {string} ticket
 * @property {number | null} place
 * @property {number} entrants
 * @property {{rank: number, sections: string[], explanation: Problem[]}[]} choices
 * @property {string[]} placed
 */

/**
 * @typedef {object} Term
 * @property {string} name
 * @property {string} timezone
 * @property {boolean} open
 * @property {string | null} opens_at
 * @property {string | null} closes_at
 * @property {string | null} drop_deadline
 * @property {string | null} first_day
 * @property {string | null} last_day
 * @property {number | null} max_credits
 * @property {number | null} max_waitlists
 * @property {boolean} count_in_progress
 * @property {boolean} refuse_retakes
 * @property {number | null} add_days
 * @property {number | null} drop_days
 * @property {string | null} withdraw_deadline
 * @property {{name: string, least: number | null, most: number | null}[]} blocks
 * @property {{date: string, until: string | null}[]} holidays
 * @property {({group: string} & Times)[]} windows
 * @property {string} now
 * @property {number} seq
 * @property {boolean} single_sign_on
 * @property {boolean} [access_codes]
 * @property {Lottery | null} lottery
 * @property {LotteryNote[]} lottery_log
 */

/**
 * @typedef {string | {section: string, credits: number}} Choice
 * @typedef {{add: Choice[], drop: Choice[], any_lab?: boolean}} Change
 * @typedef {{key?: string | null, values?: Record<string, string | number> | null}} Message
 * @typedef {Message & {seq: number, time: string, text: string, read: boolean}} Notice
 * @typedef {Change & {sections: string[], days: number, earliest: string | null,
 *   gap_minutes: number}} Offer a timetable that works, and the change that leads to it
 * @typedef {Message & {code: string, detail: string,
 *   section?: string | null, student?: string, can_wait?: true}} Problem
 * @typedef {{code: string, title: string, binds_staff: boolean}} Rule
 * @typedef {Change & {section: string, position: number, problems: Problem[]}} Place
 */

/**
 * @typedef {object} Me
 * @property {Change} [cart] in a reply that was asked for it
 * @property {string} [cart_etag]
 * @property {string} student
 * @property {string} name
 * @property {string} email
 * @property {string[]} groups
 * @property {number} credits
 * @property {number | null} credit_limit
 * @property {string | null} hold
 * @property {{name: string, reason: string}[]} named_holds
 * @property {string | null} opens_at
 * @property {string | null} closes_at
 * @property {string | null} drops_until
 * @property {string[]} enrolled
 * @property {Record<string, number>} enrolled_credits
 * @property {Place[]} waitlisted
 * @property {{name: string, reason: string}[]} named_holds
 * @property {string[]} withdrawn
 * @property {{section: string, status: "asked" | "granted" | "declined",
 *   note: string | null}[]} consents
 * @property {{block: string, chosen: number, least: number}[]} blocks_short
 * @property {number} unread_notices
 */

export {};
