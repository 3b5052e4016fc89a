import { list } from '../generate.mjs';
import { holds, same, source } from '../oracle.mjs';

const { parseEnv } = await source('cli/src/load/env-file');

export const longest = 200_000;
export const slowMs = 300;
export const words = [...list('export A= = # " \' ` “ ” \\ \\n \\" $B hunter2'), '\n', '\r\n', ' ', '\nB=1'];

const REFUSAL =
  /^line \d+ (?:is not NAME=value|opens a quote for \S+ that is never closed|has text after .* of \S+)\.$/;
const quoted = (value) => `"${value.replace(/["\\]/g, '\\$&').replaceAll('\r', '\\r')}"`;

export function sample(random) {
  const values = random.some(5, (_, at) => [`K${at}`, random.some(8, () => random.pick('ab1 #=$"\'\\\né')).join('')]);
  const lines = values.map(([name, value]) => {
    const forms = [quoted(value)];
    if (!value.includes("'")) forms.push(`'${value}'`);
    if (!/^["'#\s]|\s#|\s$|\n/.test(value)) forms.push(value);
    const [before, after] = [random.pick(['', 'export ', '  ', '# note\n']), random.pick(['', ' ', ' # note'])];
    return `${before}${name}${random.pick(['=', ' = '])}${random.pick(forms)}${after}`;
  });
  const text = lines.join(random.pick(['\n', '\r\n', '\n\n']));
  return { text, verify: () => same('is misread', [...parseEnv(text)], values) };
}

export function check(text) {
  same('a quoted value changes', parseEnv(`A=${quoted(text)}\nB=1`).get('A'), text);
  let values;
  try {
    values = parseEnv(text);
  } catch (error) {
    return holds('an undocumented error', REFUSAL.test(error.message), error.message);
  }
  const written = [...values].map(([name, value]) => `${name}=${quoted(value)}`).join('\n');
  same('writing and reading changes it', parseEnv(written), values);
  same('CRLF changes it', parseEnv(text.replace(/\r\n?|\n/g, '\r\n')), values);
}
