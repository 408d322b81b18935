const { once } = require('node:events');
const { request } = require('node:http');
const { json } = require('node:stream/consumers');
const np = require('ndfold');
const { createSumServer } = require('../../examples/server.js');

const server = createSumServer({ maxBodyBytes: 1000, maxBytesInHand: 1500 });
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close());

function open(headers, path = '/sum') {
  return request({
    host: '127.0.0.1',
    port: server.address().port,
    method: 'POST',
    path,
    headers,
    agent: false,
  });
}

async function replyTo(outgoing) {
  const [response] = await once(outgoing, 'response');
  return [response.statusCode, await json(response)];
}

const post = (body) => replyTo(open().end(body));

test('sums what is posted', async () => {
  expect(await post(np.save(null, [[0.5, 2]]))).toEqual([200, { dtype: 'float64', shape: [1, 2], sum: 2.5 }]);
  expect((await post(np.save(null, [2n ** 62n, 1n])))[1].sum).toBe('4611686018427387905');
});

test('refuses by cause', async () => {
  const error = (pattern) => ({ error: expect.stringMatching(pattern) });
  expect(await post('text')).toEqual([400, error(/not a \.npy file/)]);
  expect(await post(np.savez(null, [1]))).toEqual([400, error(/zip archive/)]);
  expect(await post(np.save(null, np.zeros(1000)).subarray(0, 200))).toEqual([400, error(/truncated/)]);
  expect(await post(Buffer.alloc(1001))).toEqual([413, error(/limit is 1000/)]);
  expect(await replyTo(open({ 'transfer-encoding': 'chunked' }).end('a'))).toEqual([
    411,
    error(/Content-Length/),
  ]);
  expect(await replyTo(open({}, '/other').end())).toEqual([404, error(/POST/)]);
});

test('is busy while other bodies fill its budget, and free once their clients leave', async () => {
  const stalled = open({ 'content-length': 1000 }).on('error', () => {});
  stalled.write('a');
  const [incoming] = await once(server, 'request');
  const body = np.save(null, np.ones(100));
  expect((await post(body))[0]).toBe(503);
  stalled.destroy();
  await new Promise((resolve) => incoming.on('close', resolve));
  expect(await post(body)).toMatchObject([200, { sum: 100 }]);
});
