#include "server/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/*
 * Like uv_try_write(), but the kernel holds the last segment back for the FIN that follows, which
 * saves a packet on every short connection.
 */
static ssize_t try_write_last(uv_tcp_t *socket, uv_buf_t *buffers, unsigned count)
{
    uv_os_fd_t fd;
    if (uv_fileno((uv_handle_t *)socket, &fd) < 0) {
        return UV_EBADF;
    }
    struct msghdr message = {.msg_iov = (struct iovec *)buffers, .msg_iovlen = count};
    ssize_t sent = sendmsg(fd, &message, MSG_MORE | MSG_NOSIGNAL);
    return sent < 0 ? uv_translate_sys_error(errno) : sent;
}

ssize_t output_send(output_t *output, uv_tcp_t *socket, bool closing)
{
    ssize_t total = 0;
    while (output->first != NULL) {
        uv_buf_t buffers[OUTPUT_PIECES];
        unsigned count = 0;
        size_t offered = 0;
        for (output_piece_t *piece = output->first; piece != NULL && count < OUTPUT_PIECES;
             piece = piece->next) {
            buffers[count++] = (uv_buf_t){.base = (char *)piece->bytes, .len = piece->length};
            offered += piece->length;
        }
        ssize_t sent = closing ? try_write_last(socket, buffers, count)
                               : uv_try_write((uv_stream_t *)socket, buffers, count);
        if (sent < 0) {
            return sent == UV_EAGAIN ? total : sent;
        }
        output_remove(output, (size_t)sent);
        total += sent;
        if ((size_t)sent < offered) {
            break;
        }
    }
    return total;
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
