# In this folder: docker compose up --detach --build --wait
# Settings go in a file .env beside this one. Put a value with $ or # in single quotes.
# Details: docs/self-hosting.md
name: shrink

services:
  shrink:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file:
      - path: .env
        required: false
    environment:
      # These four win over .env, since the port and the volumes depend on them.
      HOST: 0.0.0.0
      PORT: '3000'
      DATA_DIR: /data
      # For another Redis, set OWN_REDIS_URL. For Sentinel or Cluster, set it to nothing.
      REDIS_URL: ${OWN_REDIS_URL-redis://redis:6379}
      # So that Shrink can warn of it.
      SHRINK_IGNORED_REDIS_URL: ${REDIS_URL:+yes}
      # A proxy on the host arrives from Docker's gateway, whose private address varies. Not `loopback`.
      TRUST_PROXY: ${TRUST_PROXY:-10.0.0.0/8,172.16.0.0/12,192.168.0.0/16}
    ports:
      # For a proxy on the host. If you open it to a network, narrow TRUST_PROXY.
      - 127.0.0.1:${PORT:-3000}:3000
    networks: [default, store]
    volumes:
      # Holds the generated admin token, and a file while it is imported.
      - shrink-data:/data
    depends_on:
      redis:
        condition: service_healthy
    restart: unless-stopped
    # Shrink takes up to 10 seconds for open requests, then up to 5 to store the last clicks.
    stop_grace_period: 30s
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']

  redis:
    image: redis:8-alpine
    command: redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction --save ''
    networks: [store]
    volumes:
      - redis-data:/data
    healthcheck:
      # While it loads its data, Redis answers with an error, and redis-cli still exits with 0.
      test: redis-cli ping | grep -q PONG
      interval: 5s
      timeout: 3s
      start_period: 5m
    restart: unless-stopped
    stop_grace_period: 30s

networks:
  store:
    internal: true

volumes:
  shrink-data:
  redis-data:
