// How much memory ndfold may hold for a moment beyond its spare limit.
import { freemem } from 'node:os';

import { addon } from '../addon/binary.js';
import { containerBytes, USUAL_SPARE_BYTES } from '../addon/settings.js';

/** Reading it takes a few system calls. */
const VALID_SECONDS = 0.02;

let lastRead = { at: -Infinity, freeBytes: 0 };

function readFreeBytes(): number {
  try {
    return Math.min(freemem(), containerBytes() - process.memoryUsage.rss());
  } catch {
    // A sandbox may hide /proc.
    return 0;
  }
}

/** A share of what the machine or the container has left. */
export function headroom(): number {
  if (process.uptime() - lastRead.at > VALID_SECONDS)
    lastRead = { at: process.uptime(), freeBytes: readFreeBytes() + addon.pooledBytes() };
  return lastRead.freeBytes / 4;
}

/** None where the user, or a small container, has lowered the limit. */
export function mostBeyondLimit(): number {
  return addon.spareLimit() < USUAL_SPARE_BYTES ? 0 : headroom();
}
