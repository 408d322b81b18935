// Makes the binary that ships, with prebuildify: for this machine, or `binaries.js arm64` to
// cross-build linux-arm64 with the aarch64-linux-gnu toolchain.

const { execFileSync } = require('node:child_process');
const { cpSync, mkdirSync, rmSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { buildEnvironment, root } = require('./build-addon.js');

const arch = process.argv[2] ?? process.arch;
const linux = process.platform === 'linux';
const env = buildEnvironment();
env.PATH = join(root, 'node_modules', '.bin') + delimiter + process.env.PATH;
if (linux && arch !== process.arch) {
  if (arch !== 'arm64') throw new Error(`only arm64 can be cross-built, not ${arch}`);
  for (const [name, tool] of Object.entries({ CC: 'gcc', CXX: 'g++', AR: 'ar', PREBUILD_STRIP_BIN: 'strip' }))
    env[name] = `aarch64-linux-gnu-${tool}`;
}

// prebuildify starts by deleting build/, so it works on a copy and the checkout's own build stays.
// The copy is left, as scripts/test-platforms.sh links its objects into the kernel tests.
const copy = join(root, `build-binaries-${arch}`);
rmSync(copy, { recursive: true, force: true });
mkdirSync(copy);
for (const part of ['package.json', 'binding.gyp', 'native'])
  cpSync(join(root, part), join(copy, part), { recursive: true });
const flags = [
  '--napi',
  '--strip',
  '--name',
  'ndfold',
  '--arch',
  arch,
  '--target',
  process.versions.node,
  ...(linux ? ['--tag-libc'] : []),
];
execFileSync(process.execPath, [require.resolve('prebuildify/bin.js'), ...flags], {
  cwd: copy,
  env,
  stdio: 'inherit',
});
cpSync(join(copy, 'prebuilds'), join(root, 'prebuilds'), { recursive: true });
