#include "server/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Up to this much, joining pieces here is cheaper than having the kernel walk a list of them. */
#define JOIN_BYTES 16384

static ssize_t send_joined(const output_t *output, int fd, int flags)
{
    char joined[JOIN_BYTES];
    char *end = joined;
    for (const output_piece_t *piece = output->first; piece != NULL; piece = piece->next) {
        end = mempcpy(end, piece->bytes, piece->length);
    }
    return send(fd, joined, output->bytes, flags);
}

static ssize_t send_pieces(const output_t *output, int fd, int flags)
{
    struct iovec pieces[OUTPUT_PIECES];
    struct msghdr message = {.msg_iov = pieces};
    for (const output_piece_t *piece = output->first;
         piece != NULL && message.msg_iovlen < OUTPUT_PIECES; piece = piece->next) {
        pieces[message.msg_iovlen++] = (struct iovec){(char *)piece->bytes, piece->length};
    }
    return sendmsg(fd, &message, flags);
}

/*
 * This is uv_try_write() with flags. MSG_MORE has the kernel hold the last segment back for the FIN
 * that follows, which saves a packet on every short connection.
 */
ssize_t output_send(output_t *output, int fd, bool closing)
{
    int flags = MSG_NOSIGNAL | (closing ? MSG_MORE : 0);
    ssize_t sent = output->bytes <= JOIN_BYTES ? send_joined(output, fd, flags)
                                               : send_pieces(output, fd, flags);
    if (sent < 0) {
        return errno == EAGAIN || errno == EINTR ? 0 : -1;
    }
    output_remove(output, (size_t)sent);
    return sent;
}

void output_remove(output_t *output, size_t length)
{
    output->bytes -= length;
    output_piece_t *piece = output->first;
    for (; piece != NULL && length >= piece->length; piece = piece->next) {
        length -= piece->length;
        output_unshare(piece->shared);
    }
    output->first = piece;
    if (piece != NULL) {
        piece->bytes += length;
        piece->length -= length;
    }
}

int output_read_file(output_t *output)
{
    output_file_t *file = output->file;
    size_t wanted = file->left < OUTPUT_FILE_PART ? file->left : OUTPUT_FILE_PART;
    ssize_t length = pread(file->fd, file->buffer, wanted, file->offset);
    if (length <= 0) {
        return -1;
    }
    output_add(output, &file->piece, file->buffer, (size_t)length);
    file->offset += length;
    file->left -= (size_t)length;
    if (file->left == 0) {
        output->file = NULL;
    }
    return 0;
}

output_shared_t *output_share(const char *bytes, size_t length)
{
    output_shared_t *shared = malloc(sizeof *shared + length);
    if (shared != NULL) {
        shared->references = 1;
        memcpy(shared->bytes, bytes, length);
    }
    return shared;
}

void output_unshare(output_shared_t *shared)
{
    if (shared != NULL && --shared->references == 0) {
        free(shared);
    }
}
