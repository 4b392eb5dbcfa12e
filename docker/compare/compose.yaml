# The pool build against the malloc build, each serving the demo school, under wrk. From here:
#
#   docker compose run --rm wrk
#   docker compose down
#
# The servers share core 0 and take turns; wrk has core 1.
x-demo: &demo
  command: [serve, --demo]
  cpuset: "0"

services:
  pool:
    <<: *demo
    build:
      context: ../..
      dockerfile: docker/Dockerfile

  malloc:
    <<: *demo
    build:
      context: ../..
      dockerfile: docker/Dockerfile
      args:
        MMPOOL_USE_MALLOC: "ON"

  wrk:
    build:
      context: ../..
      dockerfile: docker/Dockerfile
      target: wrk
    command: ["http://pool:8080", "http://malloc:8080"]
    environment:
      ROUNDS: ${ROUNDS:-3}
      DURATION: ${DURATION:-5}
    cpuset: "1"
    depends_on:
      pool: {condition: service_healthy}
      malloc: {condition: service_healthy}

networks:
  default:
    internal: true
