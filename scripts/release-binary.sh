#!/bin/sh
# One platform's part of a release: makes its binary in prebuilds/, and runs the tests on it.
set -eu
if [ -f /etc/alpine-release ]; then apk add --no-cache g++ make python3; fi
npm ci
rm -rf build prebuilds
npm run binaries
mkdir -p build/Release
cp prebuilds/*/*.node build/Release/ndfold.node
npx jest
