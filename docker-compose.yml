# The API is published on this machine's loopback only. To serve others, create a key and change `ports`:
#   docker compose exec api offcut keys create TENANT
x-offcut: &offcut
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    postgres:
      condition: service_healthy
  healthcheck:
    test: ["CMD", "curl", "-fsS", "http://127.0.0.1:8080/readyz"]
    interval: 10s
    timeout: 4s
    start_period: 30s
  environment:
    DATABASE_URL: postgres://offcut:${POSTGRES_PASSWORD:-offcut}@postgres/offcut

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: offcut
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-offcut}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "offcut"]
      interval: 2s
      retries: 30

  api:
    <<: *offcut
    command: ["serve", "--workers", "0", "--allow-anonymous", "--allowed-hosts", "localhost,127.0.0.1"]
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *offcut
    command: ["worker"]

volumes:
  postgres:
