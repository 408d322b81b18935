// A time zone's offsets from UTC, found by asking Intl. Each stretch of about a year is looked into once.

import type { TimeUnit } from '../../../types/dtypes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { toText } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { Offsets } from '../../memory/time-casts.js';
import { INT64, Kind, timeDType } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { allAxes } from '../../view/reshaping.js';
import { finerUnit, lengthOf } from '../../view/times.js';
import { viewOfStorage, type View } from '../../view/view.js';
import { toKey } from '../keys/to-key.js';
import { foldAll } from '../numeric/fold-all.js';

const STRETCH = 2 ** 25;
/** Three days. No two changes of a zone's clocks have been closer. */
const PROBE_STEP = 2 ** 18;
/** About the year 1800, before which no clock changed, and about the last that a Date holds. */
const [FIRST_STRETCH, LAST_STRETCH] = [-160, 250_000];
const MOST_STRETCHES = 20_000;

type Change = readonly [second: number, offset: number];

class Zone {
  private readonly stretches = new Map<number, Change[]>();

  constructor(private readonly format: Intl.DateTimeFormat) {}

  changesIn(stretch: number): Change[] {
    let changes = this.stretches.get(stretch);
    if (this.stretches.size > MOST_STRETCHES) this.stretches.clear();
    if (!changes) this.stretches.set(stretch, (changes = this.search(stretch * STRETCH)));
    return changes;
  }

  private offsetAt(second: number): number {
    const found: (string | undefined)[] =
      /GMT(?:([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?)?/.exec(this.format.format(1000 * second)) ?? [];
    const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = found;
    return (sign === '+' ? 1 : -1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  }

  private search(start: number): Change[] {
    let offset = this.offsetAt(start);
    const changes: Change[] = [[start, offset]];
    for (let probe = start + PROBE_STEP; probe <= start + STRETCH; probe += PROBE_STEP) {
      if (this.offsetAt(probe) === offset) continue;
      let last = probe - PROBE_STEP;
      for (let step = PROBE_STEP / 2; step >= 1; step /= 2)
        if (this.offsetAt(last + step) === offset) last += step;
      changes.push([last + 1, (offset = this.offsetAt(last + 1))]);
    }
    return changes;
  }
}

const zones = new Map<string, Zone>();

/** Intl takes an offset for a zone only from Node 22 on. */
function fixedZone(name: string): Pick<Zone, 'changesIn'> | undefined {
  const found: (string | undefined)[] | null = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/.exec(name);
  if (!found) return undefined;
  const offset = (found[1] === '-' ? -60 : 60) * (60 * Number(found[2]) + Number(found[3] ?? 0));
  return { changesIn: (stretch) => [[stretch * STRETCH, offset]] };
}

export function toZone(value: unknown): Pick<Zone, 'changesIn'> {
  const timeZone = toText(value, 'timeZone');
  const [name, fixed] = [timeZone.toLowerCase(), fixedZone(timeZone)];
  if (fixed) return fixed;
  try {
    if (!zones.has(name))
      zones.set(
        name,
        new Zone(new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', timeZoneName: 'longOffset' })),
      );
  } catch {
    throw new ValueError(
      expected('timeZone', "a name such as 'Europe/Paris', or an offset such as '+05:30'", describe(value)),
    );
  }
  return zones.get(name) as Zone;
}

function stretchesOf(ticks: View, ticksPerSecond: number): number[] {
  if (ticks.size === 0) return [];
  const length = BigInt(STRETCH) * BigInt(ticksPerSecond);
  const bounded = (stretch: bigint): number =>
    Math.max(FIRST_STRETCH, Math.min(Number(stretch), LAST_STRETCH));
  const [low, high] = (['min', 'max'] as const).map((op) => bounded((foldAll(op, ticks) as bigint) / length));
  if (high - low < 16) return allAxes(high - low + 1).map((i) => low + i);
  // One far date, or a NaT, must not bring in all the years between.
  return (
    toNested(
      toKey(wrap(flatRun(mapped('floorDivide', INT64, ticks, length))), 't').categories as View,
    ) as bigint[]
  ).map(bounded);
}

/** The offsets that hold around the given times. Undefined for UTC. */
export function offsetsAround(
  timeZone: unknown,
  times: readonly View[],
  ticksPerSecond: number,
): Offsets | undefined {
  if (timeZone === undefined) return undefined;
  const zone = toZone(timeZone);
  const stretches = new Set(
    times
      .flatMap((ticks) => stretchesOf(ticks, ticksPerSecond))
      .flatMap((stretch) => [stretch - 2, stretch - 1, stretch, stretch + 1]),
  );
  if (stretches.size > MOST_STRETCHES)
    throw new ValueError(
      `timeZone: the times lie in more than ${MOST_STRETCHES} different years; is their unit right?`,
    );
  const changes = [...stretches]
    .sort((a, b) => a - b)
    .flatMap((stretch) => zone.changesIn(stretch))
    .filter(([, offset], i, all) => i === 0 || offset !== all[i - 1][1]);
  const column = (field: number): View =>
    viewOfStorage(
      BigInt64Array.from(changes, (change) => BigInt(change[field])),
      INT64,
    );
  return changes.length === 0 ? undefined : { starts: column(0), offsets: column(1) };
}

/** Datetimes in seconds or a finer unit, and how many of its ticks make a second. */
export function toClockTimes(value: unknown): [given: View, fine: View, ticksPerSecond: number] {
  const given = toView(value, 't');
  if (given.dtype.kind !== Kind.Datetime)
    throw typeError(expected('t', 'a datetime64 array', given.dtype.name));
  const unit = finerUnit(given.dtype.unit as TimeUnit, 's');
  return [given, asDType(given, timeDType(Kind.Datetime, unit)), Number(lengthOf('s') / lengthOf(unit))];
}
