import { stringList } from '../options.ts';

/** The languages that an index records, as BCP 47 tags. */
export function checkLanguages(languages: readonly string[] | undefined): string[] {
  const tags = stringList('languages', languages).map((tag) => tag.replaceAll('_', '-'));
  const wrong = tags.find((tag) => !/^[a-z]{2,3}(-[a-z\d]{2,8})*$/i.test(tag));
  if (wrong) throw new TypeError(`"${wrong}" is not a language code: use codes such as en, es or pt-BR.`);
  return tags.length > 0 ? tags : ['en'];
}
