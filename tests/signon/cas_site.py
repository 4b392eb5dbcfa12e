"""django-cas-server on a free port of loopback, with one account. Run it in an empty folder."""

from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIServer, make_server

import django
from django.conf import settings
from django.core.management import call_command

urlpatterns = []


class Threaded(ThreadingMixIn, WSGIServer):
    daemon_threads = True


def main():
    settings.configure(
        SECRET_KEY="for tests only", ALLOWED_HOSTS=["localhost"], ROOT_URLCONF=__name__,
        USE_TZ=True, STATIC_URL="/static/", DEFAULT_AUTO_FIELD="django.db.models.AutoField",
        INSTALLED_APPS=[f"django.contrib.{name}" for name in
                        ("auth", "contenttypes", "sessions", "messages")] + ["cas_server"],
        MIDDLEWARE=["django.contrib.sessions.middleware.SessionMiddleware",
                    "django.middleware.csrf.CsrfViewMiddleware",
                    "django.contrib.messages.middleware.MessageMiddleware"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "cas.db"}},
        TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates",
                    "APP_DIRS": True}],
        CAS_AUTH_CLASS="cas_server.auth.TestAuthUser", CAS_TEST_USER="BO", CAS_TEST_PASSWORD="pw",
        CAS_TEST_ATTRIBUTES={"mail": "bo@example.edu"},
        # By default it asks the internet for its latest version and for its pages' styles.
        CAS_NEW_VERSION_HTML_WARNING=False, CAS_NEW_VERSION_EMAIL_WARNING=False,
        CAS_COMPONENT_URLS={name: "/none" for name in (
            "bootstrap3_css", "bootstrap3_js", "html5shiv", "respond", "bootstrap4_css",
            "bootstrap4_js", "jquery")})
    django.setup()
    call_command("migrate", verbosity=0)

    from cas_server.models import ReplaceAttributName, ServicePattern
    from django.core.wsgi import get_wsgi_application
    from django.http import HttpResponse
    from django.urls import include, re_path

    ServicePattern.objects.create(name="courses", pattern=r"^http://127\.0\.0\.1:\d+/sso/callback")
    ReplaceAttributName.objects.create(name="mail", service_pattern=ServicePattern.objects.get())
    urlpatterns.extend([re_path("^cas/", include("cas_server.urls", namespace="cas_server")),
                        re_path("", lambda request: HttpResponse(status=204))])
    server = make_server("127.0.0.1", 0, get_wsgi_application(), Threaded)
    print(f"listening on http://localhost:{server.server_port}", flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
