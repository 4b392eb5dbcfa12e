#include "registry/model/access.h"

#include <endian.h>
#include <sodium.h>
#include <string.h>

#define HASH_SIZE (TERM_HASH_TEXT_SIZE / 2)
#define CODE_DIGITS 16
#define TOKEN_DIGITS 32

static const char digits[] = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

void access_format_code(const unsigned char bits[ACCESS_CODE_BYTES], char code[ACCESS_CODE_SIZE])
{
    for (size_t i = 0; i < CODE_DIGITS; i++) {
        size_t at = i * 5 / 8;
        unsigned pair = (unsigned)bits[at] << 8 | (at + 1 < ACCESS_CODE_BYTES ? bits[at + 1] : 0);
        if (i > 0 && i % 4 == 0) {
            *code++ = '-';
        }
        *code++ = digits[pair >> (11 - i * 5 % 8) & 31];
    }
    *code = '\0';
}

void access_new_code(char code[ACCESS_CODE_SIZE])
{
    unsigned char bits[ACCESS_CODE_BYTES];
    randombytes_buf(bits, sizeof bits);
    access_format_code(bits, code);
}

void access_new_token(char token[ACCESS_TOKEN_SIZE])
{
    unsigned char random[TOKEN_DIGITS];
    randombytes_buf(random, sizeof random);
    token = stpcpy(token, ACCESS_TOKEN_PREFIX);
    for (size_t i = 0; i < TOKEN_DIGITS; i++) {
        *token++ = digits[random[i] % 32];
    }
    *token = '\0';
}

/* BLAKE2b, keyed with the secret, of three texts that each end in their NUL. libsodium fails
 * these calls only for a size out of range, and the sizes here are constants. */
static void keyed_hash(const term_t *term, const char *const parts[3], unsigned char *hash,
                       size_t size)
{
    crypto_generichash_state state;
    (void)crypto_generichash_init(&state, term->secret, sizeof term->secret, size);
    for (size_t i = 0; i < 3; i++) {
        (void)crypto_generichash_update(&state, (const unsigned char *)parts[i],
                                        strlen(parts[i]) + 1);
    }
    (void)crypto_generichash_final(&state, hash, size);
}

static void hash_text(const term_t *term, const char *const parts[3],
                      char text[TERM_HASH_TEXT_SIZE])
{
    unsigned char hash[HASH_SIZE];
    keyed_hash(term, parts, hash, sizeof hash);
    sodium_bin2hex(text, TERM_HASH_TEXT_SIZE, hash, sizeof hash);
}

void access_hash_code(const term_t *term, const char *student, const char *code,
                      char hash[TERM_HASH_TEXT_SIZE])
{
    /* Room for one digit too many, so that a longer text cannot match by being cut short. */
    char plain[CODE_DIGITS + 2];
    size_t length = 0;
    for (; *code && length <= CODE_DIGITS; code++) {
        int c = *code >= 'a' && *code <= 'z' ? *code - 'a' + 'A' : *code;
        if (!strchr("- \t\r\n", c)) {
            plain[length++] = (char)(c == 'O' ? '0' : c == 'I' || c == 'L' ? '1' : c);
        }
    }
    plain[length] = '\0';
    hash_text(term, (const char *[]){"code", student, plain}, hash);
}

void access_hash_token(const term_t *term, const char *token, char hash[TERM_HASH_TEXT_SIZE])
{
    hash_text(term, (const char *[]){"registrar", "", token}, hash);
}

student_t *access_student(const term_t *term, const char *student, const char *code)
{
    char hash[TERM_HASH_TEXT_SIZE];
    access_hash_code(term, student, code, hash);
    student_t *found = term_student(term, student);
    return found && sodium_memcmp(hash, found->code_hash, sizeof hash) == 0 ? found : NULL;
}

staff_t *access_staff(const term_t *term, const char *token)
{
    char hash[TERM_HASH_TEXT_SIZE];
    access_hash_token(term, token, hash);
    staff_t *member = term->staff;
    while (member && sodium_memcmp(hash, member->token_hash, sizeof hash) != 0) {
        member = member->next;
    }
    return member;
}

void access_derive_key(const term_t *term, const char *purpose, unsigned char key[ACCESS_KEY_SIZE])
{
    const char *own = term->key[0] ? term->key : "key";
    keyed_hash(term, (const char *[]){own, term->id, purpose}, key, ACCESS_KEY_SIZE);
}

int64_t access_stamp(const term_t *term, const char hash[TERM_HASH_TEXT_SIZE], int64_t epoch_time)
{
    /* Every signed-in request pays for this, so it is SipHash. The token's own MAC guards it. */
    unsigned char text[sizeof(uint64_t) + TERM_HASH_TEXT_SIZE];
    uint64_t word = htole64((uint64_t)epoch_time);
    size_t length = strlen(hash);
    memcpy(text, &word, sizeof word);
    memcpy(text + sizeof word, hash, length + 1);
    (void)crypto_shorthash((unsigned char *)&word, text, sizeof word + length, term->session_key);
    return (int64_t)(le64toh(word) | 1);
}
