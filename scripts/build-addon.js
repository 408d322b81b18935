// Builds the addon from source into build/Release, in a checkout or in an installed package.

const { spawnSync } = require('node:child_process');
const { copyFileSync, existsSync, rmSync, writeFileSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { dirname, join } = require('node:path');
const { isUpToDate, root } = require('./freshness.js');

const prefix = dirname(dirname(process.execPath));

/** The project's own node-gyp, or else the one that comes with npm. */
function findNodeGyp() {
  const npm = [
    join(prefix, 'lib', 'node_modules', 'npm'),
    join(dirname(process.execPath), 'node_modules', 'npm'),
  ];
  try {
    return require.resolve('node-gyp/bin/node-gyp.js', { paths: [root, ...npm] });
  } catch {
    return process.env.npm_config_node_gyp;
  }
}

/** Most Node installations include their headers, which spares node-gyp a download. */
function buildEnvironment() {
  const hasHeaders = existsSync(join(prefix, 'include', 'node', 'node_api.h'));
  return {
    JOBS: String(availableParallelism()),
    ...(hasHeaders && { npm_config_nodedir: prefix }),
    ...process.env,
  };
}

function buildAddon() {
  const builtAt = join(root, 'build', 'built-at');
  if (
    existsSync(join(root, 'build', 'Release', 'ndfold.node')) &&
    isUpToDate(builtAt, ['native', 'binding.gyp'])
  )
    return;
  const nodeGyp = findNodeGyp();
  if (!nodeGyp) throw new Error('node-gyp was not found; `npm install node-gyp` provides it');
  if (!existsSync(join(root, 'build', 'Release')))
    console.error('Compiling the ndfold addon; this takes a few minutes.');
  const gypFile = join(root, 'binding.gyp');
  const isInstalled = !existsSync(gypFile);
  if (isInstalled) copyFileSync(join(root, 'dist', 'source.gyp'), gypFile);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [nodeGyp, 'configure', 'build', '--loglevel=warn'],
    {
      cwd: root,
      env: buildEnvironment(),
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  if (isInstalled) rmSync(gypFile);
  process.stderr.write(status === 0 ? stderr : stdout + stderr);
  if (status !== 0) throw new Error('the addon did not build; it needs a C++20 compiler, make and Python');
  writeFileSync(builtAt, '');
}

module.exports = { buildAddon, buildEnvironment, root };
if (require.main === module) buildAddon();
