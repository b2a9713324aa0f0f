name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # From the oldest that Shrink supports to the image's.
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: .ci/run

  containers:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    env:
      COMPOSE_FILE: deploy/compose.yaml
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: A link and the admin token outlive their containers
        run: |
          docker compose up --detach --build --wait
          token=$(docker compose exec -T shrink cat /data/admin-token)
          curl --fail-with-body http://127.0.0.1:3000/api/v1/shorten \
            -d '{"url":"https://example.com/","customAlias":"kept"}' -o /dev/null
          docker compose down
          docker compose up --detach --wait
          curl --fail-with-body -H "Authorization: Bearer $token" http://127.0.0.1:3000/api/v1/links/kept
      - name: The image runs alone, on its own Redis
        run: |
          docker build -f deploy/Dockerfile -t shrink .
          docker run --detach --publish 127.0.0.1:3001:3000 shrink
          curl --fail --retry 30 --retry-delay 1 --retry-all-errors http://127.0.0.1:3001/readyz
      - if: failure()
        run: docker compose logs

  publish:
    if: github.ref_type == 'tag'
    needs: [check, containers]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
      packages: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - uses: docker/setup-qemu-action@v4
      - uses: docker/setup-buildx-action@v4

      - name: The tag names the package's version
        run: |
          version=$(node -p "require('./package.json').version")
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json has version $version."
            exit 1
          fi
          echo "VERSION=$version" >> "$GITHUB_ENV"

      - name: Pack the tarball and the images
        run: |
          mkdir release
          npm pack --pack-destination release
          for arch in amd64 arm64; do
            docker buildx build -f deploy/Dockerfile --platform "linux/$arch" --tag "shrink:$VERSION" --load .
            docker save "shrink:$VERSION" | gzip > "release/shrink-$VERSION-image-$arch.tar.gz"
          done

      - name: Push the image
        if: vars.IMAGE_REGISTRY != ''
        env:
          REGISTRY: ${{ vars.IMAGE_REGISTRY }}
          NAME: ${{ vars.IMAGE_NAME || github.repository }}
          REGISTRY_USER: ${{ vars.REGISTRY_USER || github.actor }}
          REGISTRY_TOKEN: ${{ secrets.REGISTRY_TOKEN || github.token }}
        run: |
          image="$REGISTRY/${NAME,,}"
          tags=(--tag "$image:$VERSION")
          [[ $VERSION == *-* ]] || tags+=(--tag "$image:latest")
          docker login "$REGISTRY" --username "$REGISTRY_USER" --password-stdin <<< "$REGISTRY_TOKEN"
          docker buildx build -f deploy/Dockerfile --platform linux/amd64,linux/arm64 "${tags[@]}" \
            --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --push .

      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          flags=(--verify-tag --generate-notes)
          [[ $VERSION != *-* ]] || flags+=(--prerelease)
          gh release create "$GITHUB_REF_NAME" release/* "${flags[@]}"
