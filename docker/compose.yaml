# One server, with its term in SQLite. From this folder:
#
#   docker compose run --rm millennium init --term "Spring 2027" --timezone America/New_York
#   docker compose up -d
#
# The first command prints the registrar's token, once.
services:
  millennium:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: millennium
    restart: unless-stopped
    # Plain HTTP, so only for this host: put a TLS proxy in front.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    environment:
      # Sign-on and mail, from .env in this folder. Each is off while it is unset.
      MILLENNIUM_PUBLIC_URL:
      MILLENNIUM_OIDC_ISSUER:
      MILLENNIUM_OIDC_CLIENT_ID:
      MILLENNIUM_OIDC_CLIENT_SECRET:
      MILLENNIUM_OIDC_SCOPES:
      MILLENNIUM_CAS_URL:
      MILLENNIUM_SSO_CLAIM:
      MILLENNIUM_SSO_MATCH:
      MILLENNIUM_SSO_DOMAIN:
      MILLENNIUM_NO_CODES:
      MILLENNIUM_SMTP_URL:
      MILLENNIUM_MAIL_FROM:
      MILLENNIUM_MAIL_RATE:
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ulimits:
      nofile: 65536
    stop_grace_period: 30s

volumes:
  data:
    name: millennium-data
