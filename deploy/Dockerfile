# From the top of the checkout: docker build -f deploy/Dockerfile -t shrink .

# What this stage makes is plain JavaScript, so one build serves every platform.
FROM --platform=$BUILDPLATFORM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN node scripts/build.js \
 && find build -name '*.map' -delete \
 && npm ci --omit=dev --ignore-scripts

FROM node:24-alpine
# Redis is for a container that runs alone. With REDIS_URL it is never started.
RUN apk add --no-cache redis \
 && install -d -o node -g node -m 700 /data \
 && ln -s /app/build/cli/main.js /usr/local/bin/shrink
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/build /app/build

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/data XDG_CONFIG_HOME=/data/config
# Node 24 lets its space for new objects grow much further than Node 20, which costs 70 MB under load.
ENV NODE_OPTIONS=--max-semi-space-size=16
# The image's `node` user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
VOLUME /data
EXPOSE 3000

# Not /readyz: while Redis is away Shrink still redirects the links that it knows, and a restart would end that.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]

ENTRYPOINT ["shrink"]
CMD ["serve"]
