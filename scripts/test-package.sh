#!/usr/bin/env bash
# Installs the package outside the checkout in each way that users do, and runs it. Linux x64 only.
# The git install takes the last commit, not the working tree.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/common.sh
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --prefix build-tools/package --no-save pnpm@10 publint@0.3 @arethetypeswrong/cli@0.18 actionlint@2
tools=$root/build-tools/package/node_modules/.bin
tarball=$work/$(npm pack --silent --pack-destination "$work" | tail -n 1)

# Holds only what a package manager needs: no compiler, make or Python.
mkdir "$work/bare"
for tool in node npm sh; do ln -s "$(command -v $tool)" "$work/bare"; done
bare() { PATH=$work/bare "$@"; }

project() {
  step "$2"
  mkdir "$work/$1"
  cd "$work/$1"
  cp "$root"/test/package/* .
  echo '{ "private": true }' >package.json
}
smoke() { "${1:-node}" smoke.cjs && "${1:-node}" smoke.mjs; }

step "publint, are-the-types-wrong and actionlint"
"$tools/publint" --strict "$tarball"
"$tools/attw" --quiet "$tarball" || "$tools/attw" "$tarball"
NODE_PATH=$tools/.. node -e "
  require('actionlint').createLinter().then((lint) => {
    const faults = lint(require('node:fs').readFileSync(process.argv[1], 'utf8'), process.argv[1])
      .filter(({ kind }) => kind !== 'runner-label'); // Its list of GitHub's runners is out of date.
    if (faults.length > 0) throw new Error(JSON.stringify(faults, null, 2));
  })" .github/workflows/release.yml
nodes=("$(fetch_node x64 20)" "$(fetch_node x64 22)" "$(fetch_node x64 24)")

project ignoring "npm --ignore-scripts"
bare npm install --silent --ignore-scripts "$tarball"
smoke

project pnpm "pnpm, which fails on any install script"
bare "$tools/pnpm" add --silent --config.strict-dep-builds=true --store-dir "$work/store" "$tarball"
smoke

project peers "npm, beside peers that are too old for their entry points"
bare npm install --silent --ignore-scripts apache-arrow@6 bullmq@4 ioredis@4
bare npm install --silent --ignore-scripts "$tarball"
smoke
# Node cannot link Arrow 6's own ES modules, so under import that error comes before any check of ours.
for load in "require('ndfold/arrow')" "require('ndfold/bullmq')" "import('ndfold/bullmq')"; do
  [[ $(node -e "$load" 2>&1) == *"ndfold/"*" needs "*" is installed"* ]] || fail "$load took an old peer"
done

project npm "npm, then again from its lock file, on Node 20, 22 and 24"
bare npm install --silent "$tarball"
bare npm ci --silent
for node in "${nodes[@]}"; do smoke "$node" && "$node" permissions.cjs node_modules/ndfold; done
[ "$(du -sb --exclude=linux-arm64 node_modules/ndfold | cut -f 1)" -lt 9000000 ] || fail "the package is over 9 MB"

step "An esbuild bundle, and strict TypeScript"
"$root/node_modules/.bin/esbuild" smoke.mjs --bundle --platform=node --external:ndfold --outfile=bundle.cjs --log-level=warning
node bundle.cjs
for source in smoke.cjs smoke.mjs; do
  "$root/node_modules/.bin/esbuild" $source --bundle --platform=node --outfile=mistake/bundle.cjs --log-level=error
  [[ $(node mistake/bundle.cjs 2>&1) == *"Error: ndfold has been bundled"* ]] || fail "$source does not say that it was bundled"
done
for modules in nodenext:nodenext esnext:bundler; do
  tsc=("$root/node_modules/.bin/tsc" --noEmit --strict --target es2022 --lib es2022 --module "${modules%:*}" --moduleResolution "${modules#*:}")
  "${tsc[@]}" consumer.mts
  "${tsc[@]}" --typeRoots "$root/node_modules/@types" --types node consumer-node.mts
done

step "With no binary, the error's command builds one"
rm -r node_modules/ndfold/prebuilds
error=$(node -e "try { require('ndfold') } catch (error) { console.log(error.message) }")
echo "$error"
[[ $error == *linux-x64*"ndfold.glibc.node: not found"* ]] || fail "the error does not say what was looked for"
sh -c "$(tail -n 1 <<<"$error")"
smoke

project git "A git URL, which builds from source"
npm install --silent "git+file://$root"
smoke
