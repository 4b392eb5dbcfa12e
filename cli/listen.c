#include "cli/listen.h"

#include "server/listener.h"

int listen_read(const cli_t *cli, listen_t *listen)
{
    const char *given = cli_option(cli, "listen");
    listen->text = given ? given : server_config_default().listen;
    listen->port = listener_split_address(listen->text, listen->host);
    if (!listen->port) {
        return cli_usage(
            cli, "--listen must be HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, not '%s'",
            listen->text);
    }
    return CLI_OK;
}
