/* Students' access codes, staff's tokens, and the term's keys. Call these on the thread that owns
 * the term.
 *
 * The journal holds only hashes of codes and tokens, keyed with the database's secret. What they
 * hash is random, so the secret alone opens nothing there, and it can pass from term to term.
 * Whatever could be forged or foreseen comes from access_derive_key, which a new key changes. */
#ifndef REGISTRY_MODEL_ACCESS_H
#define REGISTRY_MODEL_ACCESS_H

#include "registry/model/term.h"

#define ACCESS_CODE_BYTES 10
#define ACCESS_CODE_SIZE 20
#define ACCESS_TOKEN_SIZE 37
#define ACCESS_KEY_SIZE 32
#define ACCESS_TOKEN_PREFIX "reg_"

/* 80 random bits in Crockford's base 32, as XXXX-XXXX-XXXX-XXXX. Any thread. */
void access_new_code(char code[ACCESS_CODE_SIZE]);

/* The code that stands for these bits, which must be unguessable. Any thread. */
void access_format_code(const unsigned char bits[ACCESS_CODE_BYTES], char code[ACCESS_CODE_SIZE]);

/* ACCESS_TOKEN_PREFIX and 160 random bits. Any thread. */
void access_new_token(char token[ACCESS_TOKEN_SIZE]);

/* The stored form of a student's code. Case, dashes and spaces are ignored, O reads as 0, and I
 * and L as 1. It depends on the secret and not on the term's id, so codes carry to a next term. */
void access_hash_code(const term_t *term, const char *student, const char *code,
                      char hash[TERM_HASH_TEXT_SIZE]);

/* The stored form of a staff token. */
void access_hash_token(const term_t *term, const char *token, char hash[TERM_HASH_TEXT_SIZE]);

/* The student with this id and code, or NULL. An unknown id costs the same hashing. */
student_t *access_student(const term_t *term, const char *student, const char *code);

/* The member of staff whose token this is, or NULL. */
staff_t *access_staff(const term_t *term, const char *token);

/* A key for one purpose, such as signing sessions: the same on every server of this term, and
 * different in every other term and after key_replace. */
void access_derive_key(const term_t *term, const char *purpose, unsigned char key[ACCESS_KEY_SIZE]);

/* What a session is bound to beside its epoch, which a restored journal uses again: the holder's
 * code or token, the time at which the epoch began, and the term's key. Never 0. */
int64_t access_stamp(const term_t *term, const char hash[TERM_HASH_TEXT_SIZE], int64_t epoch_time);

#endif
