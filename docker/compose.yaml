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
