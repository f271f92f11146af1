# Secrets and settings go in .env: see docs/operations.md and docs/settings.md.
name: plagcheck

x-plagcheck: &plagcheck
  build: .
  env_file: .env
  environment:
    DATABASE_URL: postgresql://plagcheck:${POSTGRES_PASSWORD:?set it in .env}@postgres/plagcheck
    REDIS_URL: redis://redis:6379/0
    PLAGCHECK_SECRET_KEY: ${PLAGCHECK_SECRET_KEY:?set it in .env}
    PLAGCHECK_LOG_LEVEL: ${PLAGCHECK_LOG_LEVEL:-info}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: pgvector/pgvector:pg16-trixie
    # Errors are left out of its log, since they can quote an essay.
    command: >-
      postgres -c shared_buffers=512MB -c max_wal_size=2GB -c random_page_cost=1.1 -c jit=off
      -c max_connections=200 -c log_min_messages=log -c log_min_error_statement=panic
    environment:
      POSTGRES_USER: plagcheck
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    shm_size: 256mb
    healthcheck:
      # By TCP: while it is first set up, the server answers on its socket and then restarts.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, plagcheck]
      interval: 5s
      start_period: 1m
    restart: unless-stopped
    stop_grace_period: 1m

  redis:
    image: redis:7
    command: [redis-server, --save, ""] # it carries only wake-up calls
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
    restart: unless-stopped

  migrate:
    <<: *plagcheck
    command: [plagcheck, migrate]
    depends_on:
      postgres: {condition: service_healthy}
    restart: "no"

  web:
    <<: *plagcheck
    command: [plagcheck, serve, --web-only, --host, 0.0.0.0]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/readyz")
      interval: 15s
      start_period: 1m

  worker:
    <<: *plagcheck
    command: [plagcheck, worker]
    healthcheck:
      test: [CMD-SHELL, 'celery --app config.celery inspect ping | grep "@$$(hostname)"']
      interval: 1m
      start_period: 1m

  scheduler:
    <<: *plagcheck
    command: [plagcheck, scheduler]

volumes:
  postgres:
