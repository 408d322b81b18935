# Builds and tests each platform's binary, then packs them into one tarball. It does not publish.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  binary:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x64-glibc, os: ubuntu-24.04, image: 'node:20-bookworm' }
          - { name: linux-x64-musl, os: ubuntu-24.04, image: 'node:20-alpine' }
          - { name: linux-arm64-glibc, os: ubuntu-24.04-arm, image: 'node:20-bookworm' }
          - { name: linux-arm64-musl, os: ubuntu-24.04-arm, image: 'node:20-alpine' }
          - { name: darwin-x64, os: macos-15-intel }
          - { name: darwin-arm64, os: macos-15 }
          - { name: win32-x64, os: windows-2022 }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - if: ${{ !matrix.image }}
        uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: ${{ !matrix.image }}
        run: sh scripts/release-binary.sh
      # Through docker, since JavaScript actions do not run in Alpine containers on arm64.
      - if: ${{ matrix.image }}
        run: docker run --rm --volume "$PWD:/src" --workdir /src "${{ matrix.image }}" sh scripts/release-binary.sh
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.name }}
          path: prebuilds
          if-no-files-found: error

  pack:
    needs: binary
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: binary-*
          path: prebuilds
          merge-multiple: true
      - name: Pack the tested binaries, without building another
        run: |
          npm pkg delete scripts.prepare
          npm ci
          node scripts/build-lib.js
          test "$(find prebuilds -name '*.node' | wc -l)" = 7
          npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: ndfold-*.tgz
