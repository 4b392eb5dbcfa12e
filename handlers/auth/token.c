/* A token is the unpadded base64url of: role (1 byte), expiry and epoch (8 each, little-endian),
 * subject, a NUL and the stamp (8), and a keyed BLAKE2b hash of all that (16). Release 1 writes no
 * NUL and stamp, and reads a subject only as far as the NUL, so each honours the other's tokens. */
#include "handlers/auth/token.h"

#include <endian.h>
#include <sodium.h>
#include <string.h>

#define ENCODING sodium_base64_VARIANT_URLSAFE_NO_PADDING
#define EXPIRY_AT 1
#define EPOCH_AT 9
#define SUBJECT_AT 17
#define MAC_SIZE 16
#define STAMP_SIZE 9
#define MAX_BYTES (SUBJECT_AT + TEXT_ID_MAX + STAMP_SIZE + MAC_SIZE)

_Static_assert(sodium_base64_ENCODED_LEN(MAX_BYTES, ENCODING) <= TOKEN_SIZE, "a token must fit");

static void store_number(unsigned char *bytes, int64_t number)
{
    uint64_t word = htole64((uint64_t)number);
    memcpy(bytes, &word, sizeof word);
}

static int64_t load_number(const unsigned char *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return (int64_t)le64toh(word);
}

void token_sign(const claims_t *claims, const unsigned char key[ACCESS_KEY_SIZE],
                char token[TOKEN_SIZE])
{
    unsigned char bytes[MAX_BYTES];
    size_t subject_length = strnlen(claims->subject, TEXT_ID_MAX);
    size_t length = SUBJECT_AT + subject_length;
    bytes[0] = (unsigned char)claims->role;
    store_number(bytes + EXPIRY_AT, claims->expires_at);
    store_number(bytes + EPOCH_AT, claims->epoch);
    memcpy(bytes + SUBJECT_AT, claims->subject, subject_length);
    if (claims->stamp) {
        bytes[length] = '\0';
        store_number(bytes + length + 1, claims->stamp);
        length += STAMP_SIZE;
    }
    crypto_generichash(bytes + length, MAC_SIZE, bytes, length, key, ACCESS_KEY_SIZE);
    sodium_bin2base64(token, TOKEN_SIZE, bytes, length + MAC_SIZE, ENCODING);
}

/* A character's six bits, or 0xFF. With no branch or table, its time says nothing of the token. */
static unsigned char digit_value(unsigned char c)
{
    const int from_one =
        (-(c >= 'A' && c <= 'Z') & (c - 'A' + 1)) | (-(c >= 'a' && c <= 'z') & (c - 'a' + 27)) |
        (-(c >= '0' && c <= '9') & (c - '0' + 53)) | (-(c == '-') & 63) | (-(c == '_') & 64);
    return (unsigned char)(from_one - 1);
}

/* Returns how many bytes the token spells, or 0 unless it is their one spelling. libsodium's
 * decoder would be an eighth of an enrolment's work, and in 1.0.18 takes bytes past 0x7f. */
static size_t decode(const char *token, unsigned char bytes[static TOKEN_SIZE])
{
    const size_t count = strnlen(token, TOKEN_SIZE), length = count * 3 / 4;
    if (length > MAX_BYTES || count % 4 == 1) {
        return 0;
    }
    unsigned char digits[TOKEN_SIZE + 3] = {0};
    unsigned char seen = 0;
    for (size_t i = 0; i < count; i++) {
        digits[i] = digit_value((unsigned char)token[i]);
        seen |= digits[i];
    }
    bytes[length] = 0; /* it will hold any bits that the last character has over */
    for (size_t i = 0, at = 0; i < count; i += 4) {
        bytes[at++] = (unsigned char)(digits[i] << 2 | digits[i + 1] >> 4);
        bytes[at++] = (unsigned char)(digits[i + 1] << 4 | digits[i + 2] >> 2);
        bytes[at++] = (unsigned char)(digits[i + 2] << 6 | digits[i + 3]);
    }
    return seen < 64 && bytes[length] == 0 ? length : 0;
}

int token_verify(const char *token, const unsigned char key[ACCESS_KEY_SIZE], int64_t now,
                 claims_t *claims)
{
    unsigned char bytes[TOKEN_SIZE];
    size_t length = decode(token, bytes);
    if (length <= SUBJECT_AT + MAC_SIZE) {
        return -1;
    }
    length -= MAC_SIZE;

    unsigned char mac[MAC_SIZE];
    crypto_generichash(mac, sizeof mac, bytes, length, key, ACCESS_KEY_SIZE);
    if (crypto_verify_16(mac, bytes + length) < 0 || load_number(bytes + EXPIRY_AT) <= now) {
        return -1;
    }
    size_t subject_length = strnlen((const char *)bytes + SUBJECT_AT, length - SUBJECT_AT);
    size_t rest = length - SUBJECT_AT - subject_length;
    if (subject_length > TEXT_ID_MAX || (rest != 0 && rest != STAMP_SIZE)) {
        return -1;
    }
    claims->role = (role_t)bytes[0];
    claims->expires_at = load_number(bytes + EXPIRY_AT);
    claims->epoch = load_number(bytes + EPOCH_AT);
    claims->stamp = rest ? load_number(bytes + length - sizeof claims->stamp) : 0;
    memcpy(claims->subject, bytes + SUBJECT_AT, subject_length);
    claims->subject[subject_length] = '\0';
    return 0;
}
