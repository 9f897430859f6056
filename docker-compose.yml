# Copy .env.example to .env, fill in the three secrets at its top, and run `docker compose up`.

x-copper: &copper
  build: .
  init: true
  restart: unless-stopped
  # A "sync now" that is under way may take 30 s.
  stop_grace_period: 40s
  env_file: .env
  depends_on:
    postgres:
      condition: service_healthy

x-environment: &environment
  HOST: 0.0.0.0
  PORT: 3000
  DATABASE_URL: postgresql://copper:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/copper
  COPPER_ENCRYPTION_KEYS: ${COPPER_ENCRYPTION_KEYS:?set it in .env}
  COPPER_JWT_SECRET: ${COPPER_JWT_SECRET:?set it in .env}

services:
  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: copper
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the first start runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, copper]
      interval: 2s
      retries: 30

  api:
    <<: *copper
    environment:
      <<: *environment
      COPPER_ROLE: api
    ports:
      - 127.0.0.1:${PORT:-3000}:3000

  worker:
    <<: *copper
    environment:
      <<: *environment
      COPPER_ROLE: worker

volumes:
  postgres:
