#!/bin/sh
# Makes what compose.yaml needs and lacks: a database password in .env, and a self-signed
# certificate in tls/ for the given host name. Files that exist are kept.
set -eu
cd "$(dirname "$0")"
umask 077
name=${1:-localhost}

if [ ! -e .env ]; then
    password=$(openssl rand -hex 24)
    echo "POSTGRES_PASSWORD=$password" >.env
    echo "wrote a database password to .env"
fi
if [ ! -e tls/millennium.crt ] && [ ! -e tls/millennium.key ]; then
    mkdir -p tls
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 365 \
        -subj "/CN=$name" -addext "subjectAltName=DNS:$name" \
        -keyout tls/millennium.key -out tls/millennium.crt
    echo "wrote a self-signed certificate for $name to tls/; replace it before students come"
fi
