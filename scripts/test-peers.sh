#!/usr/bin/env bash
# Runs the tests of ndfold/arrow and ndfold/bullmq on the oldest peers that they accept. Needs redis-server.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/common.sh
npm run --silent build

# with_peers <name> "<packages>" <jest's arguments…>
with_peers() {
  step "$2"
  stage "build-peers/$1" build/Release/ndfold.node
  install_apart "build-tools/peers-$1" $2
  cp -r "build-tools/peers-$1/node_modules" "build-peers/$1"
  (cd "build-peers/$1" && node ../../node_modules/jest/bin/jest.js "${@:3}")
}

cluster=(--testMatch '**/cluster/*.cluster.js')
with_peers arrow apache-arrow@7.0.0 test/arrow
with_peers bullmq bullmq@5.40.0 "${cluster[@]}"
with_peers ioredis "bullmq@6.0.0 ioredis@5.0.0" "${cluster[@]}" --testNamePattern "bits|given"
