// Runs a measurement in a process of its own, for a clean heap and a clean peak.

const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/** `module`'s export `name` is called with `args`, and its result comes back as JSON. */
function measureApart(module, name, ...args) {
  const call = `require(${JSON.stringify(module)}).${name}(...${JSON.stringify(args)})`;
  const program = `Promise.resolve(${call}).then((result) => console.log(JSON.stringify(result)))`;
  return JSON.parse(
    execFileSync(process.execPath, ['-e', program], { stdio: ['ignore', 'pipe', 'inherit'] }),
  );
}

function peakMegabytes() {
  return Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
}

let parent;

/** It is removed at exit. */
function temporaryFolder() {
  if (!parent) {
    parent = mkdtempSync(join(tmpdir(), 'ndfold-bench-'));
    process.on('exit', () => rmSync(parent, { recursive: true, force: true }));
  }
  return mkdtempSync(join(parent, 'part-'));
}

module.exports = { measureApart, peakMegabytes, temporaryFolder };
