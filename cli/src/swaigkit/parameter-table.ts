import type { ParameterInfo } from '@swaigkit/core';

export type Row = [name: string, type: string, preset: string, meaning: string];

function rangeOf({ min, max }: ParameterInfo): string {
  if (max === undefined) return min === undefined ? '' : ` ≥${min}`;
  return min === undefined ? ` ≤${max}` : ` ${min}–${max}`;
}

const typeOf = (info: ParameterInfo): string => info.enum?.join(', ') ?? `${info.type}${rangeOf(info)}`;

function defaultOf({ required, env_var, default: preset }: ParameterInfo): string {
  const own = preset === undefined ? (required ? 'required' : '') : JSON.stringify(preset);
  return [own, env_var].filter(Boolean).join(required ? ', or ' : '; ');
}

export function rowOf([name, info]: [string, ParameterInfo]): Row {
  const { description = '' } = info;
  return description.startsWith('Refused')
    ? [name, '', '', description]
    : [name, typeOf(info), defaultOf(info), description];
}

export const namesOf = (rows: Row[]): string => rows.map(([name]) => `\`${name}\``).join(', ');
export const without = (rows: Row[], others: Row[]): Row[] =>
  rows.filter((row) => !others.map(String).includes(String(row)));

export function tableOf(rows: Row[], heading = 'Parameter'): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s+/g, ' ')).join(' | ')} |`;
  const lines = rows.map(([name, ...cells]) => line([`\`${name}\``, ...cells]));
  return [`| ${heading} | Type | Default | Meaning |`, '| --- | --- | --- | --- |', ...lines].join('\n');
}
