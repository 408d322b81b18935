const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const root = join(__dirname, '..', '..');

/** Errors are told apart by name, since those made natively come from outside Jest's realm. */
function expectError(call, name, message) {
  let caught;
  try {
    call();
  } catch (error) {
    caught = error;
  }
  expect(caught).toMatchObject({
    name,
    code: expect.stringMatching(/^ERR_NDFOLD_/),
    message: expect.stringMatching(message),
  });
}

function runNode(args, { env = {}, cwd = root } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 100_000,
  });
  return { status, stdout: stdout.trim(), stderr };
}

/** Runs a function in a new process with `np` in scope, and returns what it printed, as JSON. */
function inNewProcess(func, env) {
  const { status, stdout, stderr } = runNode(['-e', `const np = require('ndfold'); (${func})()`], { env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** The code and message of each warning that these statements give, with `np` and `later` in scope. */
function warningsOf(statements) {
  const program = `
    const [np, later, warnings] = [require('ndfold'), require('ndfold/promises'), []];
    process.on('warning', ({ code, message }) => warnings.push([code, message]));
    process.on('exit', () => console.log(JSON.stringify(warnings)));
    (async () => { ${statements} })();`;
  const { status, stdout, stderr } = runNode(['--no-warnings', '-e', program]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** A folder that is removed after the test file. */
function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ndfold-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

module.exports = { expectError, inNewProcess, root, runNode, scratchFolder, warningsOf };
