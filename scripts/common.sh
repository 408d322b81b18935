# Shared by the test scripts. Source it from the repository's root.

step() { printf '\n== %s\n' "$*"; }
fail() { echo "FAILED: $*" >&2; exit 1; }

# Prints the path of a Node binary from npm, fetched once: fetch_node <x64|arm64> <version>
fetch_node() {
  local folder="$PWD/build-tools/node-$1-$2"
  if [ ! -x "$folder/bin/node" ]; then
    mkdir -p "$folder"
    tar -xzf "$folder/$(npm pack --silent --pack-destination "$folder" "node-linux-$1@$2" | tail -n 1)" -C "$folder" --strip-components 1
  fi
  echo "$folder/bin/node"
}

# Lays out the package and its tests around another build of the addon: stage <folder> <addon>
stage() {
  rm -rf "$1"
  mkdir -p "$1/build/Release"
  cp -r package.json jest.config.js dist test "$1"
  cp "$2" "$1/build/Release/ndfold.node"
}

# Prints the digest of every result in the fixture, which must pass: fixture_bits <isa> <node…>
fixture_bits() {
  local isa=$1 report
  shift
  report=$("$@" test/numpy/check-fixture.js) || fail "$report"
  echo "$report" >&2
  [[ $report == *"\"isa\":\"$isa\""* ]] || fail "expected $isa"
  sed 's/.*"bits":"\([0-9a-f]*\)".*/\1/' <<<"$report"
}

# Installs packages in a folder of their own, with no install scripts: install_apart <folder> <npm's arguments…>
install_apart() {
  mkdir -p "$1"
  echo '{ "private": true }' >"$1/package.json"
  (cd "$1" && npm install --silent --ignore-scripts "${@:2}")
}
