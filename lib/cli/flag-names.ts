// The library's messages name its options. The command's name the flags that stand for them.

import { flagOf, optionOf, READING } from './arguments.js';

const OPTIONS = [...Object.keys(READING), 'missing'].map(optionOf);
const anyOf = (names: readonly string[]): string => `(?:${names.join('|')})`;
const ANY = anyOf(OPTIONS);
/** The others are words too, so only the words around them show that an option is meant. */
const UNMISTAKABLE = anyOf(OPTIONS.filter((name) => /[A-Z]|^skiprows$/.test(name)));

const VALUE = String.raw`(?:'(?:\\\\|'|[^']*)'|true|false|null|\d+)(?![\w-])`;
const PATTERN = new RegExp(
  [
    String.raw`(?<=^|[\s(])(?<option>${ANY}): (?<value>${VALUE})`,
    // What is in quotes is the user's text.
    String.raw`(?<![\w'])'.*?'(?![\w'])`,
    String.raw`(?<=^|: )(?<subject>${ANY})(?:\.\S*?)?(?=: | is not for)`,
    String.raw`(?<=^|\s)(?<name>${UNMISTAKABLE})(?=[\s,;:]|$)`,
    String.raw`(?<=; .*\b(?:with|in|as|its|right|skipFooter or) )(?<word>${ANY})(?=[,;]| or | if | and |$)`,
  ].join('|'),
  'g',
);

/** As a shell takes it. */
function spelt(value: string): string {
  if (/^'[\w.,-]+'$/.test(value)) return value.slice(1, -1);
  return value === "'''" ? `"'"` : value.replace('\\\\', '\\');
}

export function withFlagNames(message: string): string {
  return message
    .replace(PATTERN, (whole, ...rest) => {
      const { option, value, subject, name, word } = rest.at(-1) as Partial<Record<string, string>>;
      if (option !== undefined) return `${flagOf(option)} ${spelt(value as string)}`;
      const found = subject ?? name ?? word;
      return found === undefined ? whole : flagOf(found);
    })
    .replace(
      /give the (?:column a|right --)\s?format/,
      'give the column a format, as in --columns NAME:TYPE:FORMAT',
    );
}
