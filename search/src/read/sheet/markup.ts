import { Parser } from 'htmlparser2';
import { Sheet } from './sheet.ts';

/** Excel 2003's XML, which web apps export under the name XLS. */
export const isExcelXml = (text: string): boolean => /<(?:\w+:)?Workbook[\s>]/.test(text.slice(0, 2000));

/** The sheets of Excel 2003's XML, without its number formats and struck text, or the tables of a web page. */
export function markupSheets(markup: string): Sheet[] {
  const xmlMode = isExcelXml(markup);
  const sheets: Sheet[] = [];
  let sheet = new Sheet();
  let [row, column, columns, unseen] = [-1, 0, 0, 0];
  let text: string | undefined;
  let cell: Record<string, string> = {};
  const local = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();
  const isUnseen = (tag: string): boolean => /^(?:comment|s|del|strike|script|style)$/.test(tag);
  const isCell = (tag: string): boolean => /^(?:cell|td|th)$/.test(tag);

  function onopentag(name: string, given: Record<string, string>): void {
    const tag = local(name);
    const attributes = Object.fromEntries(Object.entries(given).map(([key, value]) => [local(key), value]));
    const place = (next: number): number => (Number(attributes.index) >= 1 ? Number(attributes.index) - 1 : next);
    if (isUnseen(tag)) unseen++;
    if (tag === (xmlMode ? 'worksheet' : 'table')) {
      [sheet, row, columns] = [new Sheet(attributes.name), -1, 0];
      sheets.push(sheet);
    } else if (tag === 'column') {
      const left = place(columns);
      columns = left + (Number(attributes.span) || 0) + 1;
      if (attributes.hidden === '1') sheet.hideColumns(left, columns - 1);
    } else if (tag === 'row' || tag === 'tr') {
      [row, column] = [place(row + 1), 0];
      if (attributes.hidden === '1') sheet.hideRow(row);
    } else if (isCell(tag)) [cell, text, column] = [attributes, '', place(column)];
    else if (text !== undefined && /^(?:br|p|div|li)$/.test(tag)) text += '\n';
  }

  function onclosetag(name: string): void {
    const tag = local(name);
    if (isUnseen(tag)) unseen--;
    if (!isCell(tag) || text === undefined) return;
    const right = column + (Number(cell.mergeacross ?? Number(cell.colspan) - 1) || 0);
    sheet.add(row, { column, text: text.replace(/^(\d{4}-\d\d-\d\d)T00:00:00(?:\.0+)?$/, '$1') });
    sheet.merge({ top: row, left: column, bottom: row + (Number(cell.mergedown) || 0), right });
    [text, column] = [undefined, right + 1];
  }

  function ontext(data: string): void {
    if (text !== undefined && unseen === 0) text += data;
    else if (/^Sheet(?:Very)?Hidden$/.test(data) && sheets.at(-1) === sheet) sheets.pop();
  }

  new Parser({ onopentag, onclosetag, ontext }, { xmlMode }).end(markup);
  return sheets;
}
