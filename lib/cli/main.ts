#!/usr/bin/env node

import { harmless } from '../table/verbs/terminal.js';
import { parseCommand, USAGE, UsageError, type Command } from './arguments.js';
import { withFlagNames } from './flag-names.js';
import { foldFiles } from './folds.js';
import { formatReport } from './print.js';
import { reportOn } from './report.js';
import { allRows, firstRows, upTo, writeRows } from './rows.js';
import { readTables, type OnProgress } from './tables.js';

declare const NDFOLD_VERSION: string;

const [QUIET_MS, REDRAW_MS] = [400, 100];
const CLEAR_LINE = '\r\x1b[K';

async function withProgress<Result>(work: (onProgress: OnProgress) => Result): Promise<Awaited<Result>> {
  let [due, isShown] = [performance.now() + QUIET_MS, false as boolean];
  try {
    return await work(({ bytes, totalBytes, rows }) => {
      if (!process.stderr.isTTY || performance.now() < due) return;
      [due, isShown] = [performance.now() + REDRAW_MS, true];
      const share = totalBytes ? `${Math.floor((100 * bytes) / totalBytes)}%, ` : '';
      process.stderr.write(`${CLEAR_LINE}Reading: ${share}${rows.toLocaleString('en-US')} rows`);
    });
  } finally {
    if (isShown) process.stderr.write(CLEAR_LINE);
  }
}

function fail(error: unknown): void {
  const isUsage = error instanceof UsageError;
  console.error(
    `ndfold: ${harmless(withFlagNames((error as Error).message))}${isUsage ? '\nndfold --help lists the options.' : ''}`,
  );
  process.exitCode = isUsage ? 2 : 1;
}

async function printReports({
  files,
  together,
  reading,
  filters,
  by,
  top,
  json,
  approximate,
}: Command): Promise<void> {
  const wanted = {
    by,
    mostValues: top ?? 5,
    mostGroups: top ?? (json ? Infinity : 20),
    approximates: approximate,
  };
  let separator = '';
  for (const own of together ? [files] : files.map((file) => [file])) {
    try {
      const reports = await withProgress((onProgress) =>
        readTables(own, reading, filters, onProgress).map((table) => reportOn(table, wanted)),
      );
      for (const report of reports) {
        console.log(json ? harmless(JSON.stringify(report)) : separator + formatReport(report));
        separator = '\n';
      }
    } catch (error) {
      fail(error);
    }
  }
}

async function printTable(command: Command): Promise<void> {
  const { by, folds, head, out } = command;
  if (folds.length > 0 || by.length > 0) {
    const groups = await withProgress((onProgress) => foldFiles(command, onProgress));
    await writeRows([upTo(head ?? command.top, groups)], command);
  } else if (head !== undefined) {
    await writeRows([await withProgress((onProgress) => firstRows(command, head, onProgress))], command);
  } else {
    // Rows that go to the terminal would run into the line of progress.
    const isQuiet = out === undefined && process.stdout.isTTY;
    await withProgress((onProgress) =>
      writeRows(allRows(command, isQuiet ? () => undefined : onProgress), command),
    );
  }
}

async function run(args: readonly string[]): Promise<void> {
  const command = parseCommand(args);
  if (command.help || command.version) console.log(command.help ? USAGE : NDFOLD_VERSION);
  else await (command.wantsTable ? printTable : printReports)(command);
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error);
});
// A file may be read more than once.
const warned = new Set<string>();
process.removeAllListeners('warning').on('warning', ({ message }) => {
  if (warned.size < warned.add(message).size)
    console.error(`ndfold: warning: ${harmless(withFlagNames(message))}`);
});
run(process.argv.slice(2)).catch(fail);
