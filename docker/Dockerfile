# From the repository's root:  docker build -f docker/Dockerfile -t millennium .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/packages scripts/packages.txt scripts/
RUN scripts/packages build deb
COPY . .
# ON builds the variant with one malloc and one free per object.
ARG MMPOOL_USE_MALLOC=OFF
RUN cmake -S . -B /build -DMMPOOL_USE_MALLOC="${MMPOOL_USE_MALLOC}" \
    && cmake --build /build --parallel "$(nproc)" --target package

# The load generator of compare/compose.yaml.
FROM ${BASE} AS wrk
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends curl jq wrk \
    && rm -rf /var/lib/apt/lists/*
COPY docker/compare/compare.sh docker/compare/pipeline.lua /compare/
USER nobody
ENTRYPOINT ["/compare/compare.sh"]

# The package names the libraries that it needs, whichever release BASE is.
FROM ${BASE} AS server
COPY --from=build /build/millennium_*.deb /tmp/
RUN groupadd --gid 10001 millennium \
    && useradd --uid 10001 --gid 10001 --home-dir /data --shell /usr/sbin/nologin millennium \
    && install -d -m 0700 -o millennium -g millennium /data \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends /tmp/*.deb \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/*
ENV MILLENNIUM_DB=/data/millennium.db MILLENNIUM_LISTEN=0.0.0.0:8080
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["millennium", "health"]
ENTRYPOINT ["millennium"]
CMD ["serve"]
