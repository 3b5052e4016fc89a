const wordsOf = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f'’]/g, '')
    .replace(/[^\p{L}\p{M}\d]+/gu, ' ')
    .trim()
    .replace(/^(?:the|an?) /, '')
    .replace(/(?<=\p{L}{3})s\b/gu, '');

/** The one name that `said` means, whatever its case, accents or plural: "the Pool" finds "swimming_pool". */
export function nameIn(names: readonly string[], said: string): string | undefined {
  const wanted = wordsOf(said);
  const exact = names.find((name) => wordsOf(name) === wanted);
  // Only fewer words will do: "pool table" is not the pool.
  const longer = names.filter((name) => ` ${wordsOf(name)} `.includes(` ${wanted} `));
  return exact ?? (longer.length === 1 ? longer[0] : undefined);
}
