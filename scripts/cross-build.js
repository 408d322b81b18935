// Compiles the addon for another system: cross-build.js <target> <output>. scripts/test-cross.sh has the tools.

const { execFile } = require('node:child_process');
const { mkdirSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { dirname, join } = require('node:path');
const { promisify } = require('node:util');
const { variables } = require('../native/sources.json');

const root = join(__dirname, '..');
const [target, output] = process.argv.slice(2);
const folder = join(dirname(output), `${target}.objects`);
const run = (command, args) => promisify(execFile)(command, args, { cwd: root, maxBuffer: Infinity });

const isMinGw = target === 'x86_64-w64-mingw32';
const [compiler, ...targetFlags] = isMinGw
  ? [`${target}-g++-posix`]
  : [process.env.ZIG, 'c++', '-target', target];
const compilerFlags = isMinGw
  ? // GCC cannot align the Windows stack for wide vectors, so the assembler must drop the demand.
    ['-DNOMINMAX', '-Wa,-muse-unaligned-vector-move']
  : ['-fPIC', '-g0', '-w'];
const flags = [
  '-std=c++20',
  '-O3',
  '-fvisibility=hidden',
  '-Inative',
  ...variables.common_flags,
  ...compilerFlags,
];
const napiFlags = [
  ...['node-api-headers/include', 'node-addon-api'].map((part) => `-Inode_modules/${part}`),
  ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
];

/** Zig names every feature of the CPU itself, which would undo a flag such as -mavx2. */
function isaFlags(isa) {
  const own = variables[`${isa}_flags`] ?? [];
  const features = own.filter((flag) => !flag.includes('=')).map((flag) => `+${flag.slice(2)}`);
  return [
    `-DNDFOLD_ISA=${isa}`,
    ...own,
    ...(isMinGw || own.length === 0
      ? []
      : [`-mcpu=x86_64${features.join('')}${isa === 'avx512' ? '+evex512' : ''}`]),
  ];
}

async function linkerFlags() {
  if (!isMinGw) return target.includes('macos') ? ['-undefined', 'dynamic_lookup'] : ['-Wl,-z,nodelete'];
  const imports = join(folder, 'node.a');
  await run(`${target}-dlltool`, ['-d', 'node_modules/node-api-headers/def/node_api.def', '-l', imports]);
  return [imports, '-static'];
}

async function main() {
  mkdirSync(folder, { recursive: true });
  const isas = target.startsWith('x86_64') ? ['baseline', 'avx2', 'avx512'] : ['baseline'];
  const units = [
    ...isas.flatMap((isa) => variables.kernel_sources.map((source) => [source, isaFlags(isa)])),
    ...[...variables.engine_sources, ...variables.binding_sources].map((source) => [source, napiFlags]),
  ].map(([source, own], i) => ({ source, own, object: join(folder, `${i}.o`) }));
  const waiting = units.values();
  const compileWaiting = async () => {
    for (const { source, own, object } of waiting)
      await run(compiler, [...targetFlags, ...flags, ...own, '-c', source, '-o', object]);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileWaiting));
  const objects = units.map(({ object }) => object);
  await run(compiler, [...targetFlags, '-shared', '-s', '-o', output, ...objects, ...(await linkerFlags())]);
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
