// A Redis server and workers on loopback, for the cluster tests and their benchmark.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { connect, createServer } = require('node:net');
const { join } = require('node:path');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Resolves once the program has printed `ready`. */
function start(command, args, ready) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = new Promise((resolve) => child.on('close', resolve));
  child.stop = (signal = 'SIGKILL') => (child.kill(signal), exited);
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => ready.test(text) && resolve(child));
    child.on('error', reject);
    exited.then((code) => reject(new Error(`${command} ended with ${code}`)));
  });
}

async function startRedis(port, settings = []) {
  port ??= await freePort();
  const server = await start(
    'redis-server',
    ['--bind', '127.0.0.1', '--port', port, '--save', '', ...settings],
    /[Rr]eady to accept/,
  );
  return Object.assign(server, { port, url: `redis://127.0.0.1:${port}` });
}

/** A way to the Redis on `port` over which the end of a connection arrives late, as on a slow network. */
async function startSlowClosingProxy(port, delayMs) {
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const redis = connect(port, '127.0.0.1');
    client.pipe(redis, { end: false }).pipe(client);
    client.on('end', () => setTimeout(() => redis.end(), delayMs));
    client.on('error', () => redis.destroy());
    redis.on('error', () => client.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(server, { url: `redis://127.0.0.1:${server.address().port}` });
}

function startWorkerProcess(url, root) {
  return start(
    process.execPath,
    [join(__dirname, '..', '..', 'dist', 'worker.js'), '--root', root, '--redis', url, '--lock-ms', '1000'],
    /ready/,
  );
}

module.exports = { freePort, startRedis, startSlowClosingProxy, startWorkerProcess };
