"""Mail on the registrar's dashboard."""

import pytest
from support.mail import MailServer

pytestmark = pytest.mark.browser


def test_a_registrar_tests_mail_sends_codes_and_sees_what_failed(term, page):
    term.import_students([{"student": id, "email": f"{id}@example.edu"} for id in ("bo", "cy")]
                         + [{"student": "di"}])
    with MailServer() as smtp:
        page.sign_in_as_registrar(term.serve(env=smtp.settings).url, term.token)
        page.press("Send a test")
        page.fill("Address", "me@example.edu")
        page.confirm("Send")
        assert smtp.recipients == ["me"]

        smtp.refusals = {"MAIL": "451 Not now", "cy": "550 5.1.1 Unknown"}
        page.press("Mail access codes")
        page.see("2 students", "dialog")
        page.see("no email address", "dialog")
        page.confirm("Send codes")
        page.see("2 messages waiting")
        page.see("451 Not now")
        del smtp.refusals["MAIL"]
        page.see("550 5.1.1")
        page.see("Nothing is waiting")
        page.assert_usable()
        assert smtp.recipients == ["me", "bo"]
