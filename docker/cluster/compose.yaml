# Two servers behind nginx with TLS, sharing a term in PostgreSQL. From this folder:
#
#   ./prepare.sh courses.example.edu
#   docker compose run --rm one init --term "Spring 2027" --timezone America/New_York
#   docker compose up -d
#
# The second command prints the registrar's token, once.
x-server: &server
  build:
    context: ../..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  environment:
    MILLENNIUM_DB: postgresql://millennium@database/millennium
    PGPASSWORD: ${POSTGRES_PASSWORD:?run ./prepare.sh first}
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
  depends_on:
    database: {condition: service_healthy}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  ulimits:
    nofile: 65536
  stop_grace_period: 30s

services:
  one: *server
  two: *server

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: millennium
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run ./prepare.sh first}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the image's first start briefly runs a server on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=millennium]
      interval: 2s
      retries: 30

  proxy:
    image: nginx:stable
    restart: unless-stopped
    ports: ["443:443"]
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
      - ./tls:/etc/nginx/tls:ro
      - ../../packaging/nginx/snippets:/etc/nginx/snippets:ro
    depends_on:
      one: {condition: service_healthy}
      two: {condition: service_healthy}
    ulimits:
      nofile: 65536

volumes:
  database:
    name: millennium-database
