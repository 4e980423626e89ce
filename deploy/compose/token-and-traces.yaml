# On top of compose.yaml: tokens from the file secrets/token beside this one, and traces to a collector.

x-replica: &replica
  environment:
    - HUFFD_TOKEN_FILE=/etc/huffd/token
    - OTEL_EXPORTER_OTLP_ENDPOINT=http://collector:4318
  volumes:
    # The folder and not the file, so that a file which is replaced is seen.
    - ./secrets:/etc/huffd:ro

services:
  huffd-1: *replica
  huffd-2: *replica

  collector:
    image: docker.io/otel/opentelemetry-collector:latest
    restart: unless-stopped
    volumes:
      - ./collector.yaml:/etc/otelcol/config.yaml:ro
