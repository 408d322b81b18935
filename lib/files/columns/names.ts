/** An empty name becomes `column3`, and a repeated one `name_2`, or the next that no other column has. */
export function distinctNames(given: readonly string[]): string[] {
  const [reserved, taken, counts] = [new Set(given), new Set<string>(), new Map<string, number>()];
  return given.map((own, column) => {
    const stem = own || `column${column + 1}`;
    let name = stem;
    while (taken.has(name) || (name !== own && reserved.has(name)))
      name = `${stem}_${counts.set(stem, (counts.get(stem) ?? 1) + 1).get(stem) ?? ''}`;
    taken.add(name);
    return name;
  });
}
