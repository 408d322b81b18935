// Sums the .npy files that are posted to it, and stays responsive while it does.
//
//   node examples/server.js [port]
//   curl --data-binary @big.npy http://127.0.0.1:8080/sum

const { createServer } = require('node:http');
const { setImmediate } = require('node:timers/promises');
const np = require('ndfold');
const { load, sum } = require('ndfold/promises');

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Straight into one array: joining the chunks afterwards would hold up the event loop. */
async function readBody(request, body) {
  let received = 0;
  for await (const chunk of request) {
    body.data.set(chunk, received);
    received += chunk.length;
    // A fast client would otherwise be given megabytes in one turn of the loop.
    await setImmediate();
  }
}

async function sumBody(request, bytes, signal) {
  const body = np.empty(bytes, { dtype: 'uint8' });
  let array;
  try {
    await readBody(request, body);
    array = await load(body.data, { format: 'npy', signal });
    const total = await sum(array, { signal });
    // JSON has no bigint, NaN or infinity.
    return { dtype: array.dtype, shape: array.shape, sum: Number.isFinite(total) ? total : String(total) };
  } finally {
    // Never required, but memory then comes back now and not at some later collection.
    body.dispose();
    array?.dispose();
  }
}

/** A body may have `maxBodyBytes`, and all those in hand together `maxBytesInHand`. */
function createSumServer({ maxBodyBytes = 2 ** 29, maxBytesInHand = 2 ** 30 } = {}) {
  let bytesInHand = 0;

  async function answer(request, signal) {
    if (request.method !== 'POST' || request.url !== '/sum')
      throw new Refusal(404, 'POST a .npy file to /sum');
    const bytes = Number(request.headers['content-length']);
    if (Number.isNaN(bytes)) throw new Refusal(411, 'the request needs a Content-Length');
    if (bytes > maxBodyBytes)
      throw new Refusal(413, `the body has ${bytes} bytes, and the limit is ${maxBodyBytes}`);
    if (bytesInHand + bytes > maxBytesInHand) throw new Refusal(503, 'the server is busy; try again');
    bytesInHand += bytes;
    try {
      return await sumBody(request, bytes, signal);
    } finally {
      bytesInHand -= bytes;
    }
  }

  return createServer(async (request, response) => {
    const client = new AbortController();
    response.on('close', () => client.abort());
    let reply;
    try {
      reply = await answer(request, client.signal);
    } catch (error) {
      response.statusCode = error.status ?? (error instanceof np.ValueError ? 400 : 500);
      reply = { error: error.message };
      // Otherwise Node would go on to read a body that has been refused.
      if (!request.complete) response.setHeader('connection', 'close');
    }
    response.setHeader('content-type', 'application/json').end(`${JSON.stringify(reply)}\n`);
  });
}

module.exports = { createSumServer };

if (require.main === module) {
  const server = createSumServer().listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () =>
    console.log(`POST a .npy file to http://127.0.0.1:${server.address().port}/sum`),
  );
}
