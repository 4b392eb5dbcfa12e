"""aiosmtpd on a free port of loopback."""

import asyncio
import email.policy
import logging
import threading
import warnings

from aiosmtpd.smtp import SMTP, AuthResult

SENDER = "Registrar <registrar@example.edu>"
USER, PASSWORD = "office@example.edu", "p@ss"

logging.getLogger("mail.log").disabled = True


def _authenticate(server, session, envelope, mechanism, login):
    return AuthResult(success=login == (USER.encode(), PASSWORD.encode()), handled=False)


class MailServer:
    """With a TLS context, as `starttls` or `implicit`, it also demands the password.

    People are named by what precedes the @. `refusals` maps "MAIL", a name or "DATA name" to a
    reply, in which {} quotes the message. It does not answer for a name in `stalls`.
    """

    def __init__(self, starttls=None, implicit=None):
        self.recipients, self.messages, self.raw, self.refused = [], [], [], []
        self.refusals, self.stalls, self.stalled = {}, set(), False
        self._secure = bool(starttls or implicit)
        warnings.filterwarnings("ignore", "Session.login_data")
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(self._loop.create_server(
            lambda: SMTP(self, hostname="localhost", loop=self._loop, enable_SMTPUTF8=True,
                         tls_context=starttls, require_starttls=bool(starttls),
                         auth_require_tls=not implicit, authenticator=_authenticate),
            "127.0.0.1", 0, ssl=implicit))
        login = "office%40example.edu:p%40ss@" if self._secure else ""
        port = self._server.sockets[0].getsockname()[1]
        self.url = f"{'smtps' if implicit else 'smtp'}://{login}127.0.0.1:{port}"
        self.settings = {"MILLENNIUM_SMTP_URL": self.url, "MILLENNIUM_MAIL_FROM": SENDER}
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    async def handle_MAIL(self, server, session, envelope, address, options):
        if self._secure and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if "MAIL" not in self.refusals:
            envelope.mail_from = address
        return self.refusals.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        name = address.partition("@")[0]
        if name in self.stalls:
            self.stalled = True
            await asyncio.sleep(120)
        envelope.rcpt_tos.append(name)
        return self.refusals.get(name, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if refusal := self.refusals.get(f"DATA {envelope.rcpt_tos[0]}"):
            self.refused.append(message)
            return refusal.format(" ".join(message.get_content().split()[::-1]))
        self.raw.append(envelope.content)
        self.messages.append(message)
        self.recipients += envelope.rcpt_tos
        return "250 OK"

    async def _close(self):
        self._server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for session in sessions:
            session.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        asyncio.run_coroutine_threadsafe(self._close(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()
