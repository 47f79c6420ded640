name: Build

on:
  pull_request:
  push:
    branches: [main]
    tags: ['v*']

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && .ci/run

  linux:
    strategy:
      matrix:
        target: [x64-glibc, x64-musl, arm64-glibc, arm64-musl]
    runs-on: ${{ startsWith(matrix.target, 'arm64') && 'ubuntu-24.04-arm' || 'ubuntu-24.04' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci --ignore-scripts && node scripts/bundle.js
      - run: npm run prebuild -- ${{ matrix.target }}
      - name: Test on each version of Node
        env:
          FLAVOUR: ${{ endsWith(matrix.target, 'musl') && 'alpine' || 'bookworm' }}
        run: |
          for version in 20 22 24; do
            docker run --rm --volume "$PWD:/nonzero" --workdir /nonzero "node:$version-$FLAVOUR" \
              sh -c '[ ! -e /etc/alpine-release ] || apk add util-linux; npm ci --ignore-scripts && npx jest'
          done
      - uses: actions/upload-artifact@v4
        with:
          name: linux-${{ matrix.target }}
          path: prebuilds

  macos-and-windows:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    env:
      MACOSX_DEPLOYMENT_TARGET: '13.3'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npm test
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: prebuilds

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [checks, linux, macos-and-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # It has the npm that publishes as a trusted publisher, and packs without running prepare.
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          path: prebuilds
          merge-multiple: true
      - run: npm ci --ignore-scripts && node scripts/bundle.js
      - name: Name the repository, which provenance needs
        run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm pack --ignore-scripts
      - run: npm publish ./nonzero-*.tgz --provenance --access public
