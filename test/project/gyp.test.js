// The projects that gyp generates for macOS and Windows, where CI cannot compile. Node's own common.gypi
// overrides much of a binding.gyp, so only the generated flags show what a build would get.

const { spawnSync } = require('node:child_process');
const { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');
const { root, scratchFolder } = require('../support/helpers.js');

const scratch = scratchFolder();
const nodeGyp = dirname(require.resolve('node-gyp/package.json'));
const nodePrefix = dirname(dirname(process.execPath));
const commonGypi = join(nodePrefix, 'include', 'node', 'common.gypi');
const TARGETS = ['ndfold', 'baseline', 'avx2', 'avx512'];

/** Enough of Xcode's tools for gyp, which asks them for versions and paths. */
function standInForXcode() {
  const folder = join(scratch, 'bin');
  mkdirSync(folder, { recursive: true });
  const answers = { xcodebuild: 'Xcode 15.0\\nBuild version 15A240d', xcrun: '14.0' };
  for (const [name, answer] of Object.entries(answers))
    writeFileSync(join(folder, name), `#!/bin/sh\nprintf '${answer}\\n'\n`, { mode: 0o755 });
  return folder;
}

/** Runs gyp with the arguments that `node-gyp configure` gives it. Returns a reader of what it wrote. */
function generate(os, arch, generatorArguments, defaults = {}) {
  const folder = join(scratch, `${os}-${arch}`);
  mkdirSync(folder);
  for (const path of ['binding.gyp', 'native'])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const config = {
    target_defaults: { default_configuration: 'Release', ...defaults },
    variables: {
      ...process.config.variables,
      target_arch: arch,
      host_arch: arch,
      clang: 0,
      llvm_version: '0.0',
      standalone_static_library: 1,
    },
  };
  const asPython = (_, value) => (typeof value === 'boolean' ? String(value) : value);
  writeFileSync(join(folder, 'config.gypi'), JSON.stringify(config, asPython));
  const variables = {
    OS: os,
    library: 'shared_library',
    visibility: 'default',
    node_root_dir: nodePrefix,
    node_gyp_dir: nodeGyp,
    node_lib_file: 'node.lib',
    module_root_dir: folder,
    node_engine: 'v8',
  };
  const { status, stderr } = spawnSync(
    process.env.PYTHON ?? 'python3',
    [
      join(nodeGyp, 'gyp', 'gyp_main.py'),
      'binding.gyp',
      ...generatorArguments,
      ...['config.gypi', join(nodeGyp, 'addon.gypi'), commonGypi].flatMap((file) => ['-I', file]),
      ...Object.entries(variables).map(([name, value]) => `-D${name}=${value}`),
      '--depth=.',
      '--no-parallel',
    ],
    {
      cwd: folder,
      encoding: 'utf8',
      // gyp writes its XML only under a locale such as Windows has.
      env: { ...process.env, LC_ALL: 'en_US.cp1252', PATH: standInForXcode() + delimiter + process.env.PATH },
    },
  );
  expect({ status, stderr: status === 0 ? '' : stderr }).toEqual({ status: 0, stderr: '' });
  return (file) => readFileSync(join(folder, file), 'utf8');
}

// Node for Windows comes without its headers.
const withHeaders = existsSync(commonGypi) ? test : test.skip;

withHeaders.each([
  ['x64', TARGETS],
  ['arm64', TARGETS.slice(0, 2)],
])('macOS on %s gets C++20 with exceptions and RTTI, and no fused rounding', (arch, targets) => {
  const read = generate('mac', arch, ['-f', 'make-mac']);
  for (const target of targets) {
    const flags = /^CFLAGS_CC_Release := \\\n((?:.+\n)+)/m
      .exec(read(`${target}.target.mk`))[1]
      .split(/[\s\\]+/);
    expect(flags.filter((flag) => flag.startsWith('-std='))).toEqual(['-std=c++20']);
    expect(flags.filter((flag) => /^-fno-(exceptions|rtti)$/.test(flag))).toEqual([]);
    expect(flags).toContain('-ffp-contract=off');
    expect(flags.find((flag) => flag.startsWith('-mavx'))).toBe(
      { avx2: '-mavx2', avx512: '-mavx512f' }[target],
    );
  }
});

withHeaders('Windows gets ClangCL and C++20 with exceptions and RTTI, and no fused rounding', () => {
  const read = generate('win', 'x64', ['-f', 'msvs', '-G', 'msvs_version=2022'], {
    msbuild_toolset: 'v143',
    msvs_windows_target_platform_version: '10.0.22621.0',
  });
  for (const target of TARGETS) {
    const project = read(`${target}.vcxproj`);
    const release = /<ItemDefinitionGroup Condition="[^"]*Release[^]*?<\/ItemDefinitionGroup>/.exec(
      project,
    )[0];
    const setting = (name, text = release) => new RegExp(`<${name}>(.*?)</${name}>`).exec(text)?.[1];
    const options = setting('AdditionalOptions').split(' ');
    expect(setting('PlatformToolset', project)).toBe('ClangCL');
    expect([setting('ExceptionHandling'), setting('RuntimeTypeInfo')]).toEqual(['Sync', 'true']);
    expect(setting('PreprocessorDefinitions')).not.toContain('_HAS_EXCEPTIONS=0');
    expect(new Set(options.filter((option) => /^[-/]std:/.test(option)))).toEqual(new Set(['/std:c++20']));
    expect(options).toContain('/clang:-ffp-contract=off');
    expect(options.some((option) => /avx/i.test(option))).toBe(target.startsWith('avx'));
    expect(release).not.toContain('/LTCG');
  }
});
