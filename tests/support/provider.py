"""A mock sign-on service on loopback, which can be told to get any one thing wrong."""

import base64
import hashlib
import hmac
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote_plus, urlencode, urlsplit

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

CLIENT, SECRET = "courses", "s3cret +/:%"


def encoded(value):
    if isinstance(value, int):
        value = value.to_bytes((value.bit_length() + 7) // 8, "big")
    elif isinstance(value, dict):
        value = json.dumps({key: item for key, item in value.items() if item is not None}).encode()
    return base64.urlsafe_b64encode(value).decode().rstrip("=")


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


class Key:
    def __init__(self, name, algorithm="ES256"):
        self.name, self.algorithm = name, algorithm
        if algorithm == "ES256":
            self.private = ec.generate_private_key(ec.SECP256R1())
            point = self.private.public_key().public_numbers()
            self.public = {"kty": "EC", "crv": "P-256", "x": encoded(point.x.to_bytes(32, "big")),
                           "y": encoded(point.y.to_bytes(32, "big"))}
        elif algorithm in ("RS256", "PS256"):
            self.private = rsa.generate_private_key(65537, 2048)
            numbers = self.private.public_key().public_numbers()
            self.public = {"kty": "RSA", "n": encoded(numbers.n), "e": encoded(numbers.e)}
        else:
            self.public = {"kty": "oct", "k": encoded(SECRET.encode() * 4)}
        self.public["kid"] = name

    def sign(self, data):
        if self.algorithm == "ES256":
            halves = utils.decode_dss_signature(self.private.sign(data, ec.ECDSA(hashes.SHA256())))
            return b"".join(half.to_bytes(32, "big") for half in halves)
        if self.algorithm == "RS256":
            return self.private.sign(data, padding.PKCS1v15(), hashes.SHA256())
        if self.algorithm == "PS256":
            return self.private.sign(data, padding.PSS(padding.MGF1(hashes.SHA256()), 32),
                                     hashes.SHA256())
        return b"" if self.algorithm == "none" else hmac.digest(SECRET.encode() * 4, data, "sha256")


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        provider, path = self.server, urlsplit(self.path).path
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"] or 0)).decode()))
        provider.asked.append(path)
        provider.awake.wait(60)
        status, body = provider.canned.get(path) or provider.respond(path, form, self)
        body = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_POST = answer

    def log_message(self, *_):
        pass


class Provider(ThreadingHTTPServer):
    """`claims`, `header`, `info` and `discovery` change what it says; None leaves a member out.

    It takes a code any number of times, so that refusing a replay is up to the server.
    """

    request_queue_size = 64

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.settings = {"MILLENNIUM_OIDC_ISSUER": self.url, "MILLENNIUM_OIDC_CLIENT_ID": CLIENT,
                         "MILLENNIUM_OIDC_CLIENT_SECRET": SECRET}
        self.awake = threading.Event()
        self.first_key = Key("first")
        self.grants = {}
        self.reset()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def reset(self):
        self.signer, self.keys = self.first_key, [self.first_key]
        self.claims, self.header, self.info, self.discovery, self.canned = {}, {}, {}, {}, {}
        self.asked = []
        self.awake.set()

    def handle_error(self, *_):
        pass  # The server under test hung up.

    def __exit__(self, *_):
        self.awake.set()
        self.shutdown()
        self.server_close()

    def authorize(self, location):
        """Signs the browser in, and returns the address that it is sent back to."""
        asked = query_of(location)
        if "service" in asked:
            assert location.startswith(f"{self.url}/cas/login?")
            return asked["service"] + "&ticket=ST-1%26x"
        assert location.startswith(f"{self.url}/auth?tenant=1&")
        assert (asked["response_type"], asked["client_id"]) == ("code", CLIENT)
        assert asked["code_challenge_method"] == "S256" and "openid" in asked["scope"].split()
        code = f"code&{len(self.grants)}"
        self.grants[code] = asked
        return asked["redirect_uri"] + "?" + urlencode({"code": code, "state": asked["state"]})

    def respond(self, path, form, request):
        if path == "/.well-known/openid-configuration":
            return 200, {"issuer": self.url, "authorization_endpoint": f"{self.url}/auth?tenant=1",
                         "token_endpoint": f"{self.url}/token", "jwks_uri": f"{self.url}/keys",
                         "userinfo_endpoint": f"{self.url}/info", **self.discovery}
        if path == "/keys":
            return 200, {"keys": [key.public for key in self.keys]}
        if path == "/info":
            assert request.headers["Authorization"] == "Bearer access-token"
            return 200, {"sub": "opaque", **self.info}
        return self.redeem(form, request.headers["Authorization"])

    def redeem(self, form, authorization):
        client = [form.get("client_id"), form.get("client_secret")]
        if "token_endpoint_auth_methods_supported" not in self.discovery:
            client = [*map(unquote_plus, base64.b64decode(authorization[6:]).decode().split(":"))]
        if client != [CLIENT, SECRET]:
            return 401, {"error": "invalid_client", "error_description": f"not {client}"}
        grant = self.grants[form["code"]]
        challenge = encoded(hashlib.sha256(form["code_verifier"].encode()).digest())
        if (challenge, form["redirect_uri"]) != (grant["code_challenge"], grant["redirect_uri"]):
            return 400, {"error": "invalid_grant"}
        now = int(time.time())
        claims = {"iss": self.url, "aud": CLIENT, "sub": "opaque", "nonce": grant["nonce"],
                  "iat": now, "exp": now + 600, "email": "ann@example.edu", **self.claims}
        header = {"alg": self.signer.algorithm, "kid": self.signer.name, **self.header}
        signed = f"{encoded(header)}.{encoded(claims)}"
        return 200, {"id_token": f"{signed}.{encoded(self.signer.sign(signed.encode()))}",
                     "access_token": "access-token", "token_type": "Bearer"}


class Visitor:
    """A browser's part in signing on, with its cookies."""

    def __init__(self, client, provider):
        self.client, self.provider, self.cookies = client, provider, {}

    def get(self, url):
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        reply = self.client.get(urlsplit(url)._replace(scheme="", netloc="").geturl(), api=False,
                                headers={"Cookie": cookies})
        for cookie in reply.headers.get_all("Set-Cookie", []):
            name, _, value = cookie.split(";")[0].partition("=")
            self.cookies[name] = value
            if not value:
                del self.cookies[name]
        return reply

    def begin(self, **query):
        """Returns the address that the provider sends the browser back to."""
        reply = self.get("/sso?" + urlencode(query))
        assert reply.status == 303, reply
        return self.provider.authorize(reply.headers["Location"])

    def sign_on(self, **query):
        return self.get(self.begin(**query))

    def who(self, role="student"):
        return self.get("/api/v1/session").ok()[role]
