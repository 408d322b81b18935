#!/usr/bin/env bash
# Runs the binaries that ship on CPUs that this x64 machine is not, under QEMU.
# Needs g++-aarch64-linux-gnu, qemu-user and doctest.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/common.sh
npm run --silent build
# prebuildify puts Node's own folder first in PATH, which may hide a compiler cache.
CXX=${CXX:-$(command -v g++)} npm run --silent binaries
npm run --silent binaries:arm64
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu

step "Binaries are small, stripped, and ask for no more than docs/platforms.md says"
for binary in prebuilds/linux-{x64,arm64}/ndfold.glibc.node; do
  symbols=$(readelf --dyn-syms --wide "$binary")
  exported=$(awk '$7 ~ /^[0-9]+$/ && $5 != "LOCAL" { print $8 }' <<<"$symbols" | sort | xargs)
  [ "$exported" = "napi_register_module_v1 node_api_module_get_api_version_v1" ] || fail "$binary exports $exported"
  [[ $(readelf --sections "$binary") != *.symtab* ]] || fail "$binary is not stripped"
  [ "$(stat -c %s "$binary")" -lt 6000000 ] || fail "$binary is too large"
  for floor in GLIBC_2.17 GLIBCXX_3.4.22 CXXABI_1.3.11; do
    newest=$({ echo "$floor"; grep -o "@${floor%_*}_[0-9.]*" <<<"$symbols" | cut -c 2-; } | sort -V | tail -n 1)
    [ "$newest" = "$floor" ] || fail "$binary needs $newest"
  done
  ls -l "$binary"
done

stage build-platforms/x64 prebuilds/linux-x64/ndfold.glibc.node
stage build-platforms/arm64 prebuilds/linux-arm64/ndfold.glibc.node
expected=$(NDFOLD_ISA=baseline fixture_bits baseline node)
node=$(readlink -f "$(command -v node)")
arm_node=$(fetch_node arm64 20)
same_bits() {
  [ "$(cd "build-platforms/$1" && NDFOLD_THREADS=2 fixture_bits "${@:2}")" = "$expected" ] || fail "other bits on $*"
}

step "Old x64 CPUs choose what they can run"
same_bits x64 baseline qemu-x86_64 -cpu Nehalem "$node" &
nehalem=$!
same_bits x64 avx2 qemu-x86_64 -cpu Haswell,check=off "$node"
wait $nehalem
refusal=$(cd build-platforms/x64 && NDFOLD_ISA=avx2 qemu-x86_64 -cpu Nehalem "$node" -e "require('ndfold')" 2>&1) && fail "Nehalem accepted avx2"
[[ $refusal == *"expected an instruction set of this CPU (baseline), got 'avx2'"* ]] || fail "$refusal"

step "NEON gives x64's bits, and passes the kernel tests"
same_bits arm64 neon qemu-aarch64 "$arm_node" &
neon=$!
objects=build-binaries-arm64/build/Release/obj.target
mapfile -t shipped < <(find $objects/ndfold $objects/baseline -name '*.o' -not -path '*/binding/*')
aarch64-linux-gnu-g++ -std=c++20 -O1 -ffp-contract=off -Wall -Wextra -Werror -Wno-psabi -Inative -isystem /usr/include/doctest \
  native/test/*.cc "${shipped[@]}" -pthread -ldl -o build-platforms/kernel_tests
qemu-aarch64 build-platforms/kernel_tests
wait $neon
