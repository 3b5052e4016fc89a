# Two instances behind a round-robin proxy, on Redis and PostgreSQL. See docs/deploy.md. From a checkout:
#
#   npm run setup && npm pack --pack-destination examples/deploy
#   cd examples/deploy
#   umask 077
#   {
#     echo PUBLIC_URL=https://voice.example.com
#     echo "SWAIGKIT_RECORDS_KEY=$(openssl rand -base64 32)"
#     for name in SWML_BASIC_AUTH_PASSWORD SIGNALWIRE_SWAIG_SECRET SWAIGKIT_AUDIT_KEY REDIS_PASSWORD POSTGRES_PASSWORD; do
#       echo "$name=$(openssl rand -hex 32)"
#     done
#   } > .env
#   docker compose up --build --wait
#
# Make .env once, and keep a copy: records cannot be read without their key. Add SIGNALWIRE_SIGNING_KEY to it to have
# signatures checked. The agent is at /survey, for the user signalwire.
name: swaigkit

x-agent: &agent
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  # Calls in flight get 60 seconds to finish.
  stop_grace_period: 65s
  environment:
    SWML_PROXY_URL_BASE: ${PUBLIC_URL:?the https URL that SignalWire calls}
    SWML_BASIC_AUTH_USER: signalwire
    SWML_BASIC_AUTH_PASSWORD: ${SWML_BASIC_AUTH_PASSWORD:?}
    SIGNALWIRE_SWAIG_SECRET: ${SIGNALWIRE_SWAIG_SECRET:?}
    SIGNALWIRE_SIGNING_KEY: ${SIGNALWIRE_SIGNING_KEY:-}
    SWAIGKIT_RECORDS_KEY: ${SWAIGKIT_RECORDS_KEY:?}
    SWAIGKIT_AUDIT_KEY: ${SWAIGKIT_AUDIT_KEY:?}
    SWAIGKIT_STATE: redis://:${REDIS_PASSWORD:?}@redis:6379
    SWAIGKIT_RECORDS: postgres://swaigkit:${POSTGRES_PASSWORD:?}@postgres:5432/swaigkit
  depends_on:
    redis: { condition: service_healthy }
    postgres: { condition: service_healthy }

x-often: &often
  interval: 5s
  timeout: 5s
  retries: 10

services:
  agent-1: *agent
  agent-2: *agent

  proxy:
    image: nginxinc/nginx-unprivileged:1.28-alpine
    restart: unless-stopped
    # Plain HTTP, for whatever ends TLS on this host.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    healthcheck:
      <<: *often
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/health"]
    # nginx looks the instances' addresses up when it starts.
    depends_on:
      agent-1: { condition: service_healthy, restart: true }
      agent-2: { condition: service_healthy, restart: true }

  redis:
    image: redis:7-alpine
    user: redis
    restart: unless-stopped
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    command: [sh, -c, 'exec redis-server --requirepass "$$REDISCLI_AUTH" --appendonly yes --appendfsync always']
    volumes: ["redis:/data"]
    healthcheck:
      <<: *often
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]

  postgres:
    image: postgres:15-bookworm
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: swaigkit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *often
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, swaigkit]

volumes:
  redis:
  postgres:
