const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createInterface } = require('node:readline');

/** A program that answers each line with a line of JSON. */
async function startServer(command, args, advice = '') {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  await once(child, 'spawn');
  child.stdin.on('error', () => {}); // The closed output below reports it.
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(line) {
      child.stdin.write(`${line}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${command} stopped${advice}`);
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}

function startPython(script) {
  return startServer(
    process.env.PYTHON ?? 'python3',
    [script],
    '; it needs NumPy 2.4 (PYTHON names another interpreter)',
  );
}

module.exports = { startPython, startServer };
