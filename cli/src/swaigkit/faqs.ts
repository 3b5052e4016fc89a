import { HttpClient } from '@swaigkit/core/for-tools';
import { readFaqs } from '@swaigkit/skills';
import type { Command } from 'commander';
import { print } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';

/** Indented, and unable to drive the terminal. */
const indented = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ').replace(/^/gm, '   ');

async function show(source: string, { json }: { json?: boolean }): Promise<void> {
  const http = new HttpClient();
  const { faqs, warnings, leftOut } = await readFaqs(source, http).finally(() => http.close());
  if (json) print(JSON.stringify(faqs, null, 2));
  else {
    for (const [at, { question, answer, categories, alternatives }] of faqs.entries()) {
      const under = categories.length > 0 ? ` [${categories.join(', ')}]` : '';
      const lines = [...alternatives.map((wording) => `Also asked as: ${wording}`), answer];
      print(`${at + 1}. ${indented(question + under).trim()}\n${indented(lines.join('\n'))}\n`);
    }
    if (leftOut.length > 0) print(`Left out:\n${indented(leftOut.join('\n'))}\n`);
    print(`Read ${plural(faqs.length, 'FAQ')}.`);
  }
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}

export function addFaqs(program: Command): void {
  program
    .command('faqs')
    .description('show the FAQs that the faq skill reads from a file or a web page')
    .argument('<source>', 'a spreadsheet, a document, a data file or a URL')
    .option('--json', 'print them as a JSON file that the skill reads')
    .addHelpText('after', '\nExample:\n  swaigkit faqs faq.docx')
    .action(show);
}
