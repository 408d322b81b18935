#!/usr/bin/env bash
# The CMake builds: everything under AddressSanitizer and UndefinedBehaviorSanitizer, then a release
# build with Clang. Needs cmake, clang and doctest.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/common.sh
npm run --silent build
cmake_js() { npx cmake-js build --log-level warn --parallel "$(nproc)" --CDCMAKE_COMPILE_WARNING_AS_ERROR=ON "$@" | { grep -v "Building CXX\|^-- " || true; }; }

step "Kernel tests under the sanitizers"
cmake_js --out build-sanitize --CDNDFOLD_SANITIZE=ON --CDNDFOLD_TESTS=ON
build-sanitize/kernel_tests

step "The addon under the sanitizers"
stage build-sanitize/package build-sanitize/Release/ndfold.node
(
  cd build-sanitize/package
  # Node itself is not built with them: it leaks at exit, and needs their runtime loaded first.
  export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
  LD_PRELOAD="$(c++ -print-file-name=libasan.so) $(c++ -print-file-name=libstdc++.so)"
  export LD_PRELOAD
  for isa in $(node -p "require('ndfold').runtime().availableIsas.join(' ')"); do
    NDFOLD_ISA=$isa NDFOLD_THREADS=3 fixture_bits "$isa" node >/dev/null
  done
  SWEEP_ROUNDS=7 node ../../node_modules/jest/bin/jest.js --runInBand test/args test/compute test/folds memory/streaming /insert.test /cumsum.test test/promises text-rules text-generated files/json files/parquet table/folds table/aggregator stream/keyed
)

step "Clang's release build gives the same bits as the node-gyp one"
CC=clang CXX=clang++ cmake_js --out build-clang --CDNDFOLD_BENCH=ON
build-clang/kernel_bench sum 100 100 0 baseline 1 0.01
stage build-clang/package build-clang/Release/ndfold.node
expected=$(NDFOLD_ISA=baseline fixture_bits baseline node)
for isa in $(node -p "require('ndfold').runtime().availableIsas.join(' ')"); do
  [ "$(cd build-clang/package && NDFOLD_ISA=$isa fixture_bits "$isa" node)" = "$expected" ] || fail "other bits on $isa"
done

step "No wide instruction set defines a symbol that baseline code could be linked to"
for isa in avx2 avx512; do
  [ -d "build-sanitize/CMakeFiles/$isa.dir" ] || continue
  # The unoptimised build is the one most likely to leave shared inline functions out of line.
  shared=$(find "build-sanitize/CMakeFiles/$isa.dir" -name '*.o' -exec nm -C --defined-only {} + | awk -v isa="$isa" '$2 ~ /^[WT]$/ && !index($0, "::" isa "::")')
  [ -z "$shared" ] || fail "$shared"
done
