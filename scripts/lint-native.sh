#!/usr/bin/env bash
# clang-format and clang-tidy, version 19, on all C++. With --format, rewrites the files instead.
set -euo pipefail
cd "$(dirname "$0")/.."
mapfile -t files < <(find native -name '*.cc' -o -name '*.h')
if [ "${1:-}" = --format ]; then exec clang-format-19 -i "${files[@]}"; fi
clang-format-19 --dry-run --Werror "${files[@]}"

headers=$(node -p "require('node-api-headers').include_dir")
printf '%s\n' "${files[@]}" | grep '\.cc$' | grep -v /all.cc | xargs -P "$(nproc)" -I {} clang-tidy-19 --quiet {} -- \
  -std=c++20 -Wall -Wextra -Inative -isystem node_modules/node-addon-api -isystem "$headers" -isystem /usr/include/doctest \
  -DNDFOLD_ISA=baseline -DNAPI_CPP_EXCEPTIONS -fno-caret-diagnostics
