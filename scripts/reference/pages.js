// The pages of docs/reference, as Markdown.

const NOTICE = '<!-- Written by `npm run generate`, from the doc comments in lib/. -->';
const TITLES = {
  reductions: 'Reductions',
  scans: 'Running results',
  series: 'Series',
  ordering: 'Ordering',
  groups: 'Keys',
  math: 'Elementwise maths',
  logic: 'Comparisons and logic',
  products: 'Products and statistics',
  linalg: 'Norms',
  times: 'Dates and times',
  picking: 'Picking',
  counting: 'Sets and bins',
  editing: 'Editing and joining',
  building: 'Building from arrays',
  creation: 'Making arrays',
  shapes: 'Shapes',
  asking: 'Asking about arrays',
  constants: 'Constants',
  random: 'Random numbers',
  files: 'Files',
  chains: 'Chains',
  dispatch: 'Other array types',
  runtime: 'Runtime',
};

const code = (text) => `\`${text}\``;
const bullet = ([name, text]) => `- ${code(name)}: ${text}`;
const bullets = (title, pairs) => (pairs.length === 0 ? [] : [`**${title}**`, pairs.map(bullet).join('\n')]);

/** For each option, the text that most of a page's functions have, if that is three or more. */
function sharedOptions(entries) {
  const all = entries.flatMap(({ options }) => options);
  const countOf = ([name, text]) => all.filter((other) => other[0] === name && other[1] === text).length;
  const common = all.filter((option) => countOf(option) >= 3);
  const commonest = (name) =>
    common.filter((option) => option[0] === name).sort((a, b) => countOf(b) - countOf(a))[0];
  return new Map(common.map(([name]) => commonest(name)));
}

function signatureOf({ fullName, args, options, isFunction }) {
  const names = args.map(([name]) => name.replace(/^\[(.*)\]$/, '$1?'));
  return isFunction
    ? `np.${fullName}(${[...names, ...(options.length > 0 ? ['options?'] : [])].join(', ')})`
    : `np.${fullName}`;
}

function otherForms({ name, definition, isHeavy, ufuncMethods, see }) {
  return [
    see && code(see),
    (definition?.method || definition?.chains) && code(`a.${name}()`),
    ...ufuncMethods.map((method) => code(`.${method}`)),
    definition?.bare && `a bare ${code(definition.bare)}`,
    isHeavy && 'a promise form',
  ].filter(Boolean);
}

function section(entry, shared) {
  const isShared = ([name, text]) => shared.get(name) === text;
  const [usual, others] = [entry.options.filter(isShared).map(([name]) => code(name)), otherForms(entry)];
  const facts = [
    ...entry.args.map(([name, text]) => bullet([name.replace(/[[\]]/g, ''), text])),
    ...entry.options
      .filter((option) => !isShared(option))
      .map(([name, text]) => bullet([`options.${name}`, text])),
    usual.length > 0 && `- Shared options: ${usual.join(', ')}.`,
    `- Returns: ${entry.returns}`,
    ...entry.throws.map(([name, text]) => `- Throws ${code(name)}: ${text}`),
    others.length > 0 && `- Also: ${others.join(', ')}.`,
  ];
  return [
    `## ${entry.fullName}`,
    `${code(signatureOf(entry))}: ${entry.description}`,
    `${facts.filter(Boolean).join('\n')}\n\`\`\`js\n${entry.example}\n\`\`\``,
  ];
}

function page(title, ...blocks) {
  return `${[NOTICE, `# ${title}`, ...blocks].join('\n\n')}\n`;
}

/** Each page's path and text. */
function pages({ functions, members }) {
  const untitled = functions.find(({ folder }) => !(folder in TITLES));
  if (untitled) throw new Error(`lib/functions/${untitled.folder} needs a title in ${__filename}`);
  const groups = Object.keys(TITLES)
    .map((folder) => [folder, functions.filter((entry) => entry.folder === folder)])
    .filter(([, entries]) => entries.length > 0);
  const links = (entries, file) =>
    entries
      .map(({ fullName }) => `[${code(fullName)}](${file}#${fullName.replace('.', '').toLowerCase()})`)
      .join(', ');
  const rules = '[The shared rules](../api.md) hold for every function.';
  return [
    [
      'README',
      page(
        'Reference',
        `${rules} [NDArray](ndarray.md) lists the members of an array, and [Tables](../tables.md) the functions of \`ndfold/table\`.`,
        'The last line of an entry gives its name in NumPy or pandas, its method on an array, its [methods as a ufunc](../api.md#methods-of-ufuncs), the option whose bare value may stand for all of them, and whether it has a [promise form](../promises.md).',
        ...groups.flatMap(([folder, entries]) => [`## ${TITLES[folder]}`, links(entries, `${folder}.md`)]),
      ),
    ],
    [
      'ndarray',
      page(
        'NDArray',
        '[The shared rules](../api.md#ndarray) say how to make one.',
        ...bullets(
          'Members',
          members.map(({ name, args, description }) => [
            args ? `${name}(${args.join(', ')})` : name,
            description,
          ]),
        ),
      ),
    ],
    ...groups.map(([folder, entries]) => {
      const shared = sharedOptions(entries);
      const sections = entries.flatMap((entry) => section(entry, shared));
      return [
        folder,
        page(
          TITLES[folder],
          rules,
          links(entries, ''),
          ...bullets('Shared options', [...shared]),
          ...sections,
        ),
      ];
    }),
  ].map(([name, text]) => [`docs/reference/${name}.md`, text]);
}

module.exports = { pages };
