#!/usr/bin/env node
import { parseCommand, USAGE, UsageError, type Command } from './arguments.js';
import { formatReport, harmless } from './print.js';
import { reportOn } from './report.js';
import { readTables, type Table } from './tables.js';

declare const NDFOLD_VERSION: string;

const [QUIET_MS, REDRAW_MS] = [400, 100];
const CLEAR_LINE = '\r\x1b[K';

function readWithProgress(file: string | readonly string[], { reading }: Command): Table[] {
  let [due, isShown] = [performance.now() + QUIET_MS, false as boolean];
  try {
    return readTables(file, reading, (share) => {
      if (!process.stderr.isTTY || performance.now() < due) return;
      [due, isShown] = [performance.now() + REDRAW_MS, true];
      process.stderr.write(`${CLEAR_LINE}Reading: ${Math.floor(100 * share)}%`);
    });
  } finally {
    if (isShown) process.stderr.write(CLEAR_LINE);
  }
}

function fail(error: unknown): void {
  const isUsage = error instanceof UsageError;
  console.error(
    `ndfold: ${harmless((error as Error).message)}${isUsage ? '\nndfold --help lists the options.' : ''}`,
  );
  process.exitCode = isUsage ? 2 : 1;
}

function run(command: Command): void {
  const { files, by, top, json } = command;
  if (command.help || command.version) {
    console.log(command.help ? USAGE : NDFOLD_VERSION);
    return;
  }
  let separator = '';
  for (const file of command.together && files.length > 1 ? [files] : files) {
    try {
      for (const table of readWithProgress(file, command)) {
        const report = reportOn(table, by, { values: top ?? 5, groups: top ?? (json ? Infinity : 20) });
        console.log(json ? harmless(JSON.stringify(report)) : separator + formatReport(report));
        separator = '\n';
      }
    } catch (error) {
      fail(error);
    }
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
});
process.removeAllListeners('warning').on('warning', ({ message }) => {
  console.error(`ndfold: warning: ${harmless(message)}`);
});
try {
  run(parseCommand(process.argv.slice(2)));
} catch (error) {
  fail(error);
}
