// Single times: ticks of a unit, to and from Dates and ISO text.

import { types } from 'node:util';
import type { TimeUnit } from '../../types/dtypes.js';
import { describe, expected, OverflowError, ValueError } from '../base/errors.js';

export const NAT = -(2n ** 63n);

const DAY = 86_400_000_000_000n;
/** Years and months have no fixed length, and count in months instead. */
const LENGTHS: Record<TimeUnit, bigint> = {
  Y: 12n,
  M: 1n,
  W: 7n * DAY,
  D: DAY,
  h: DAY / 24n,
  m: DAY / 1440n,
  s: 10n ** 9n,
  ms: 10n ** 6n,
  us: 1000n,
  ns: 1n,
};

/** Coarsest first. */
export const TIME_UNITS = Object.keys(LENGTHS) as TimeUnit[];

export function isCalendarUnit(unit: TimeUnit): boolean {
  return unit === 'Y' || unit === 'M';
}

/** In nanoseconds, or for years and months in months. */
export function lengthOf(unit: TimeUnit): bigint {
  return LENGTHS[unit];
}

export function finerUnit(a: TimeUnit, b: TimeUnit): TimeUnit {
  return TIME_UNITS.indexOf(a) > TIME_UNITS.indexOf(b) ? a : b;
}

function floorDivided(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

/** By the engine's own brand, so that a Date of any realm counts. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && types.isDate(value);
}

/** The calendar repeats every 400 years, which brings any date within reach of a Date. */
const CYCLE = { years: 400n, nanoseconds: 146_097n * DAY };

function startOfMonth(months: bigint): bigint {
  const cycles = floorDivided(months, 12n * CYCLE.years);
  return (
    cycles * CYCLE.nanoseconds +
    BigInt(Date.UTC(1970, Number(months - cycles * 12n * CYCLE.years))) * LENGTHS.ms
  );
}

function civil(nanoseconds: bigint): [year: bigint, withinCycle: Date] {
  const cycles = floorDivided(nanoseconds, CYCLE.nanoseconds);
  const date = new Date(Number((nanoseconds - cycles * CYCLE.nanoseconds) / LENGTHS.ms));
  return [BigInt(date.getUTCFullYear()) + cycles * CYCLE.years, date];
}

function nanosecondsOf(ticks: bigint, unit: TimeUnit): bigint {
  return isCalendarUnit(unit) ? startOfMonth(ticks * LENGTHS[unit]) : ticks * LENGTHS[unit];
}

/** Rounds down. */
export function ticksAt(nanoseconds: bigint, unit: TimeUnit): bigint {
  if (!isCalendarUnit(unit)) return floorDivided(nanoseconds, LENGTHS[unit]);
  const [year, date] = civil(nanoseconds);
  return floorDivided((year - 1970n) * 12n + BigInt(date.getUTCMonth()), LENGTHS[unit]);
}

const ISO =
  /^([+-]?\d{4,18})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,18}))?)?)?(?:Z|([+-]\d\d)(?::?([0-5]\d))?)?)?)?)?$/;

/** The instant, and the unit of the text's last field. */
export function parseIso(text: string, argument: string): [nanoseconds: bigint, unit: TimeUnit] {
  const fields: (string | undefined)[] = ISO.exec(text.trim())?.slice(1) ?? [];
  const [
    year,
    month = '1',
    day = '1',
    hour = '0',
    minute = '0',
    second = '0',
    fraction = '',
    zoneHours,
    zoneMinutes = '0',
  ] = fields;
  const months = (BigInt(year ?? 0) - 1970n) * 12n + BigInt(month) - 1n;
  const midnight = startOfMonth(months) + (BigInt(day) - 1n) * DAY;
  const isInRange =
    +month >= 1 &&
    +month <= 12 &&
    +day >= 1 &&
    midnight < startOfMonth(months + 1n) &&
    +hour < 24 &&
    +minute < 60 &&
    +second < 60 &&
    Math.abs(+(zoneHours ?? 0)) < 24;
  if (year === undefined || !isInRange)
    throw new ValueError(
      expected(argument, "an ISO date such as '2024-03-01' or '2024-03-01T14:05'", describe(text)),
    );
  const zone =
    zoneHours === undefined ? 0 : 60 * +zoneHours + (zoneHours.startsWith('-') ? -1 : 1) * +zoneMinutes;
  const seconds = 3600 * +hour + 60 * (+minute - zone) + +second;
  const given = fields.slice(0, 6).filter((field) => field !== undefined).length;
  const unit = (['Y', 'M', 'D', 'h', 'm', 's', 'ms', 'us', 'ns'] as const)[
    given - 1 + Math.min(3, Math.ceil(fraction.length / 3))
  ];
  return [
    midnight + BigInt(seconds) * LENGTHS.s + BigInt(fraction.padEnd(9, '0').slice(0, 9)),
    zone % 60 === 0 ? unit : finerUnit(unit, 'm'),
  ];
}

/** A length of time such as '15m' or '7D'. */
export function parseDuration(text: string, argument: string): [count: bigint, unit: TimeUnit] {
  const [, count, unit] = /^(-?\d{1,18}) ?(Y|M|W|D|h|m|s|ms|us|ns)$/.exec(text) ?? [];
  if (unit) return [BigInt(count), unit as TimeUnit];
  throw new ValueError(
    expected(argument, `a whole number and a unit (${TIME_UNITS.join(', ')}), such as '15m'`, describe(text)),
  );
}

export function isNatText(text: string): boolean {
  return /^(nat)?$/i.test(text);
}

/** As NumPy writes it. */
export function formatIso(ticks: bigint, unit: TimeUnit): string {
  if (ticks === NAT) return 'NaT';
  const nanoseconds = nanosecondsOf(ticks, unit);
  const [year, date] = civil(nanoseconds);
  const fraction = String(nanoseconds - floorDivided(nanoseconds, LENGTHS.s) * LENGTHS.s).padStart(9, '0');
  const shown = { Y: 0, M: 3, W: 6, D: 6, h: 9, m: 12, s: 15, ms: 19, us: 22, ns: 25 }[unit];
  const digits = String(year < 0n ? -year : year).padStart(4, '0');
  return (year < 0n ? '-' : '') + digits + (date.toISOString().slice(4, 20) + fraction).slice(0, shown);
}

/** A Date, but a bigint for the units that a Date would round. */
export function readDatetime(ticks: bigint, unit: TimeUnit): Date | bigint | null {
  if (ticks === NAT) return null;
  if (unit === 'us' || unit === 'ns') return ticks;
  const date = new Date(Number(unit === 'ms' ? ticks : nanosecondsOf(ticks, unit) / LENGTHS.ms));
  if (!Number.isNaN(date.getTime())) return date;
  throw new OverflowError(
    `${formatIso(ticks, unit)} is beyond the range of a Date; astype('int64') gives its ticks`,
  );
}
