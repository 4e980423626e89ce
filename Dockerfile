ARG BASE_IMAGE=docker.io/library/node:24-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
RUN npm run build && npm ci --omit=dev --ignore-scripts

FROM ${BASE_IMAGE}
WORKDIR /app
COPY package.json openapi.yaml LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist

# The spool is all that it writes, so the rest of the file system can be read-only.
RUN mkdir -p /var/spool/huffd && chown 1000:1000 /var/spool/huffd
VOLUME /var/spool/huffd
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 HUFFD_SPOOL_DIR=/var/spool/huffd
# Otherwise glibc keeps the freed windows of Brotli and zstd in each thread's arena, which can come to over 100 MiB.
ENV MALLOC_MMAP_THRESHOLD_=2097152 MALLOC_TRIM_THRESHOLD_=8388608

# A number, so that Kubernetes can verify runAsNonRoot. It is the base image's "node".
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s CMD ["node", "/app/dist/cli/main.js", "health"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve"]
