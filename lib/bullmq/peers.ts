import { createRequire } from 'node:module';

import type * as BullMQ from 'bullmq';
import type { Redis as RedisClient } from 'ioredis';

import { findPeer } from '../base/peers.js';

const load = createRequire(__filename);
const bullmqMain = findPeer('ndfold/bullmq', 'bullmq', '5.40');

export const bullmq = load(bullmqMain) as typeof BullMQ;
/** BullMQ's own, which need not be the one that the project uses. */
export const Redis = load(findPeer('ndfold/bullmq', 'ioredis', '5', bullmqMain)) as typeof RedisClient;
