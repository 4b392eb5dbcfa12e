/* How failure is reported, everywhere above mmpool.
 *
 * A function that can fail returns a status or a pointer. A status is an int or an enum, negative
 * exactly on failure; a pointer is NULL on failure. Its contract says where the reason is left.
 * A bool answers a question, and never reports a failure. */
#ifndef BASE_RESULT_H
#define BASE_RESULT_H

/* Stands before each public function that returns a status, so that no caller can overlook it. The
 * exceptions only record a failure, and return -1 so that their caller can end in one line. */
#define MUST_CHECK __attribute__((warn_unused_result))

#endif
