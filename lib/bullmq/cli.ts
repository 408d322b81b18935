#!/usr/bin/env node
import { parseArgs } from 'node:util';

const USAGE =
  'usage: ndfold-worker --root FOLDER --redis URL [--queue NAME] [--concurrency N] [--lock-ms N]\nREDIS_URL may stand for --redis.';

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    options: { root: text, redis: text, queue: text, concurrency: text, 'lock-ms': text },
  });
  const { root, redis: connection = process.env.REDIS_URL, queue } = values;
  if (root === undefined || connection === undefined) throw new Error(USAGE);
  const [concurrency, lockMs] = [values.concurrency, values['lock-ms']].map((value) =>
    value === undefined ? undefined : Number(value),
  );
  // Loaded late, so that a missing peer is a message and not a stack trace.
  const { startWorker } = await import('./worker.js');
  const onError = (error: Error): void => {
    console.error(`ndfold-worker: ${error.message}`);
  };
  const worker = await startWorker({ root, connection, queue, concurrency, lockMs, onError });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void worker.close());
  console.log(`ndfold-worker: ready, under ${root}`);
}

main().catch((error: unknown) => {
  console.error(`ndfold-worker: ${(error as Error).message}`);
  process.exit(1);
});
