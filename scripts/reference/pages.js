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
const bullets = (title, pairs) =>
  pairs.length === 0
    ? []
    : [`**${title}**`, pairs.map(([name, text]) => `- ${code(name)}: ${text}`).join('\n')];

function signatureOf({ fullName, args, options, isFunction }) {
  const names = args.map(([name]) => name.replace(/^\[(.*)\]$/, '$1?'));
  return isFunction
    ? `np.${fullName}(${[...names, ...(options.length > 0 ? ['options?'] : [])].join(', ')})`
    : `np.${fullName}`;
}

function otherForms({ name, definition, isHeavy, ufuncMethods, see }) {
  return [
    see && `Elsewhere it is ${code(see)}.`,
    definition?.bare && `A bare ${code(definition.bare)} may stand for the options.`,
    (definition?.method || definition?.chains) && `It is also a method, ${code(`a.${name}()`)}.`,
    ufuncMethods.length > 0 &&
      `It has the [methods](../api.md#methods-of-ufuncs) ${ufuncMethods.map(code).join(', ')}.`,
    isHeavy && 'It has a [promise form](../promises.md).',
  ]
    .filter(Boolean)
    .join(' ');
}

function section(entry) {
  return [
    `## ${entry.fullName}`,
    code(signatureOf(entry)),
    entry.description,
    ...bullets(
      'Arguments',
      entry.args.map(([name, text]) => [name.replace(/[[\]]/g, ''), text]),
    ),
    ...bullets('Options', entry.options),
    `**Returns** ${entry.returns}`,
    ...bullets('Throws', entry.throws),
    `\`\`\`js\n${entry.example}\n\`\`\``,
    otherForms(entry),
  ].filter(Boolean);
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
  const shared = '[The shared rules](../api.md) hold for every function.';
  return [
    [
      'README',
      page(
        'Reference',
        `${shared} [NDArray](ndarray.md) lists the members of an array.`,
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
    ...groups.map(([folder, entries]) => [
      folder,
      page(TITLES[folder], shared, links(entries, ''), ...entries.flatMap(section)),
    ]),
  ].map(([name, text]) => [`docs/reference/${name}.md`, text]);
}

module.exports = { pages };
