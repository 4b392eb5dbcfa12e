/* oidc-provider on a free port of loopback, with one client: node oidc_site.js REDIRECT_URI.
 * Its own sign-in page takes any name and password. It stays at version 8, which runs on Debian
 * 12's Node 18. */

import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";
import process from "node:process";
import Provider from "oidc-provider";

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });

/** @param {string} id */
function account(id) {
  const claims = { sub: id, email: `${id}@Example.edu`, email_verified: id !== "cy" };
  return { accountId: id, claims: () => claims };
}

const server = createServer().listen(0, "127.0.0.1", () => {
  /* Not the site's host, so that the browser treats the two as different sites. */
  const issuer = `http://localhost:${server.address().port}`;
  const provider = new Provider(issuer, {
    clients: [
      { client_id: "courses", client_secret: "s3cret +/:%", redirect_uris: [process.argv[2]] },
    ],
    claims: { openid: ["sub"], email: ["email", "email_verified"] },
    cookies: { keys: ["for tests only"] },
    findAccount: (_, id) => account(id),
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    pkce: { required: () => true },
  });
  /* Its pages name a font on the internet, which a test must not fetch. */
  provider.use(async (context, next) => {
    await next();
    if (typeof context.body === "string") {
      context.body = context.body.replace(/@import url\(.*?\);/g, "");
    }
  });
  const handle = provider.callback();
  server.on("request", (request, response) =>
    request.url === "/favicon.ico" ? response.writeHead(204).end() : handle(request, response),
  );
  process.stdout.write(`listening on ${issuer}\n`);
});
