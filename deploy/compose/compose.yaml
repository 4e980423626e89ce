name: huffd

x-replica: &replica
  build: ../..
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  # What the default settings need with two workers; see docs/operations.md.
  mem_limit: 768m
  # More than HUFFD_SHUTDOWN_GRACE.
  stop_grace_period: 30s
  volumes:
    - /var/spool/huffd
  environment:
    # Passed on only if it is set where Compose runs.
    - HUFFD_TOKEN

services:
  huffd-1: *replica
  huffd-2: *replica

  nginx:
    image: docker.io/library/nginx:stable
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:8080
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    # nginx looks the replicas up once, so it restarts when they are replaced.
    depends_on:
      huffd-1: &healthy
        condition: service_healthy
        restart: true
      huffd-2: *healthy
