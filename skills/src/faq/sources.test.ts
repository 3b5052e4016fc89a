import { createServer } from 'node:http';
import { join } from 'node:path';
import { AgentBase } from '@swaigkit/core';
import { simulateCall } from '@swaigkit/simulator';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { readFaqs } from './list.ts';
import { FaqSkill } from './skill.ts';

const read = (name, content) => readFaqs(join(searchFolder({ [name]: content }).sources, name));
const pairsOf = ({ faqs }) => faqs.map(({ question, answer }) => [question, answer]);
const categoriesOf = ({ faqs }) => faqs.map(({ categories }) => categories.join('>'));

const [Q1, A1, Q2, A2] = ['Do you deliver?', 'Yes, for $5.', 'Can I pay by card?', 'We take Visa.'];
const BOTH = [
  [Q1, A1],
  [Q2, A2],
];
const each = (write) => BOTH.map(([question, answer], at) => write(question, answer, at + 1)).join('');
const page = (body, head = '') =>
  `<html><head><title>Shop</title>${head}</head><body><header><nav><a href="/">Home</a><a href="/faq">Questions?</a></nav><button aria-expanded="false">Menu</button></header><h1>FAQ</h1>${body}<div class="footer"><p>Call 555-010-0100</p><p>© 2026 Shop</p></div></body></html>`;
const jsonLd = (pairs) =>
  `<script type="application/ld+json">${JSON.stringify({ '@graph': [{ '@type': 'FAQPage', mainEntity: pairs.map(([name, text]) => ({ '@type': 'Question', name, acceptedAnswer: { text: `<p>${text}</p>` } })) }] })}</script>`;

const zip = (parts) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
const links = (...all) =>
  `<Relationships>${all.map(([kind, target], at) => `<Relationship Id="r${at}" Type="x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;
const docx = (body) =>
  zip({
    '_rels/.rels': links(['officeDocument', 'word/document.xml']),
    'word/document.xml': `<w:document><w:body>${body}</w:body></w:document>`,
  });
const run = (text, look = '') => `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
const para = (text, bold = '') => `<w:p>${run(bold, '<w:b/>')}${run(text)}</w:p>`;

/** Each sheet is its name, its rows with `|` between cells, and perhaps a merged range. */
function xlsx(...sheets) {
  const cells = (row, at) =>
    row
      .split('|')
      .map((text, column) => `<c r="${'ABCDE'[column]}${at + 1}" t="inlineStr"><is><t>${text}</t></is></c>`);
  const sheet = ([, rows, merged]) =>
    `<worksheet><sheetData>${rows.map((row, at) => `<row r="${at + 1}">${cells(row, at).join('')}</row>`).join('')}</sheetData>${merged ? `<mergeCells><mergeCell ref="${merged}"/></mergeCells>` : ''}</worksheet>`;
  return zip({
    '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook><sheets>${sheets.map(([name], at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links(...sheets.map((_, at) => ['worksheet', `${at}.xml`])),
    ...Object.fromEntries(sheets.map((one, at) => [`xl/${at}.xml`, sheet(one)])),
  });
}
const ROWS = BOTH.map((pair) => pair.join('|'));

test.each([
  [
    'headings.md',
    `---\ntitle: FAQ\n---\n# Shop\n\nWelcome.\n\n${each((q, a) => `## ${q}\n\n${a}\n\n[Back to top](#top)\n\n`)}## Still have questions?\n\nCall us.`,
  ],
  [
    'contents.md',
    `# FAQ\n\n## Contents\n\n${each((q, _, n) => `${n}. [${q}](#q${n})\n`)}\n${each((q, a, n) => `### ${n}. ${q}\n${a}\n`)}`,
  ],
  ['bold.md', `${each((q, a) => `**${q}**\n${a}\n\n`)}Didn't find your answer? Call us.`],
  ['inline.md', each((q, a) => `- **${q}** ${a}\n`)],
  ['labels.md', each((q, a) => `**Q:** ${q}\n\n**A:** ${a}\n\n---\n\n`)],
  ['numbered.md', each((q, a) => `1. ${q}\n\n   ${a}\n\n`)],
  ['table.md', `| Question | Answer |\n|-|-|\n${each((q, a) => `| ${q} | ${a} |\n`)}`],
  ['details.md', `${each((q, a) => `<details>\n<summary>${q}</summary>\n\n${a}\n\n</details>\n\n`)}`],
  ['tight.txt', each((q, a) => `${q}\n${a}\n`)],
  [
    'contents.txt',
    `FAQ\n\n${each((q, _, n) => `${q} ..... ${n}\n`)}\n${each((q, a) => `${q}\n\n${a}\n\n`)}Still have questions?\nCall us.`,
  ],
  ['paragraphs.txt', each((q, a) => `${q} ${a}\n\n`)],
  ['numbered.txt', each((q, a, n) => `${n}) ${q}\n   ${a}\n`)],
  ['one-line.txt', each((q, a, n) => `Q${n}: ${q} A${n}: ${a}\n`)],
  ['es.txt', each((q, a) => `P: ${q}\nR: ${a}\n`)],
  ['fr.txt', each((q, a) => `Question : ${q}\nRéponse : ${a}\n`)],
  ['de.txt', each((q, a) => `Frage:\n${q}\nAntwort:\n${a}\n`)],
  [
    'details.html',
    page(
      `${each((q, a) => `<details><summary>${q}<span class="icon">+</span></summary><p>${a}</p></details>`)}<h2>Ready to order?</h2><p>Go on.</p>`,
    ),
  ],
  ...['Cannot find it here? Give us a call.', 'Have a question? Look below.', "Can't find what you need?"].map(
    (intro) => [
      'invitation.html',
      page(`<p>${intro}</p>${each((q, a) => `<details><summary>${q}</summary><p>${a}</p></details>`)}`),
    ],
  ),
  ['dl.html', page(`<dl>${each((q, a) => `<dt>${q}<dd>${a}`)}</dl>`)],
  [
    'accordion.html',
    page(
      each(
        (q, a, n) =>
          `<div class="accordion-item"><h2 class="accordion-header"><button aria-controls="p${n}">${q}</button></h2><div id="p${n}" hidden>${a}</div></div>`,
      ),
    ),
  ],
  [
    'classes.html',
    page(each((q, a) => `<div class="faq-question">${q}</div><div class="faq-answer" style="display:none">${a}</div>`)),
  ],
  ['headings.html', page(`<div>${each((q, a) => `<h3>${q}</h3><p>${a}</p>`)}</div>`)],
  ['bold.html', page(each((q, a) => `<p><strong>${q}</strong><br>${a}</p>`))],
  ['scripted.html', page('<div id="app"></div>', jsonLd(BOTH))],
  [
    'stale.html',
    page(`<details><summary>${Q1}</summary>${A1}</details><button>${Q2}</button>`, jsonLd([[Q1, 'No.'], BOTH[1]])),
  ],
  [
    'microdata.html',
    page(
      each(
        (q, a) =>
          `<div itemscope itemtype="https://schema.org/Question"><span itemprop="name">${q}</span><div itemprop="acceptedAnswer"><div itemprop="text">${a}</div></div></div>`,
      ),
    ),
  ],
  ['bold.docx', docx(para('', 'Our shop') + each((q, a) => para('', q) + para(a)))],
  ['inline.docx', docx(each((q, a) => para(` ${a}`, q)))],
  [
    'table.docx',
    docx(`<w:tbl>${each((q, a) => `<w:tr><w:tc>${para(q)}</w:tc><w:tc>${para(a)}</w:tc></w:tr>`)}</w:tbl>`),
  ],
  [
    'titled.xlsx',
    xlsx([
      'Sheet1',
      ['Our FAQs', '', '#|Question|Answer', ...ROWS.map((row, at) => `${at + 1}|${row}`), '', 'Updated in May'],
    ]),
  ],
  ['renamed.xlsx', xlsx(['Sheet1', ['What callers ask|What we say', ...ROWS]])],
  ['bare.xlsx', xlsx(['Sheet1', ROWS])],
  ['column.xlsx', xlsx(['Sheet1', BOTH.flat()])],
])('%s reads as the clean list does', async (name, content) => {
  const reading = await read(name, content);
  expect(pairsOf(reading)).toEqual(BOTH);
  expect([reading.warnings, categoriesOf(reading)]).toEqual([[], ['', '']]);
});

test.each([
  ['a.md', `# Shop\n## Orders\n### ${Q1}\n${A1}\n## Paying\n### ${Q2}\n${A2}`],
  ['a.md', `**Orders**\n\n**${Q1}**\n\n${A1}\n\n**Paying**\n\n**${Q2}**\n\n${A2}`],
  ['a.txt', `Orders\n\n${Q1}\n${A1}\n\nPaying\n\n${Q2}\n${A2}`],
  [
    'a.html',
    page(
      `<details><summary>Orders</summary><details><summary>${Q1}</summary>${A1}</details></details><details><summary>Paying</summary><details><summary>${Q2}</summary>${A2}</details></details>`,
    ),
  ],
  ['a.xlsx', xlsx(['Orders', ['Q|A', ROWS[0]]], ['Paying', [ROWS[1]]])],
  ['a.xlsx', xlsx(['FAQ', ['Question|Answer', 'Orders', ROWS[0], 'Paying', ROWS[1]]])],
  ['a.xlsx', xlsx(['FAQ', [`Orders|${ROWS[0]}`, `Paying|${ROWS[1]}`]])],
])('%s has categories (%#)', async (name, content) => {
  const reading = await read(name, content);
  expect([pairsOf(reading), categoriesOf(reading)]).toEqual([BOTH, ['Orders', 'Paying']]);
});

test('under headings of its own, a sheet may have its columns in any order and start without a question mark', async () => {
  const rows = [
    'What we say|What they ask|Area',
    'Behind us.|Parking|Getting here',
    ...BOTH.map(([q, a]) => `${a}|${q}|Orders and payment`),
  ];
  expect(pairsOf(await read('a.xlsx', xlsx(['FAQ', rows])))).toEqual([['Parking', 'Behind us.'], ...BOTH]);
  await expect(read('a.xlsx', xlsx(['FAQ', rows.slice(0, 1)]))).rejects.toThrow('it holds no FAQs');
});

test('a merged category covers its rows, and a sheet of notes is named', async () => {
  const reading = await read(
    'a.xlsx',
    xlsx(
      ['FAQ', ['Area|Question|Answer', `Shop|${ROWS[0]}`, `|${ROWS[1]}`], 'A2:A3'],
      ['Notes', ['Owner|Pat', 'Review|Each May']],
    ),
  );
  expect([pairsOf(reading), categoriesOf(reading)]).toEqual([BOTH, ['Shop', 'Shop']]);
  expect(reading.warnings).toEqual([expect.stringContaining('sheet "Notes" has no questions')]);
});

test.each([
  [
    'a.md',
    `## ${Q1}\n\nYes.\n\nWhy not?\n\n**Note:** by van.\n\n- Town\n- Coast\n\n| Zone | Fee |\n|-|-|\n| Town | $5 |\n| Coast | $9 |\n\n## Parking\n\nBehind us.\n\n## ${Q2}\n\n${A2}`,
    'Yes.\nWhy not?\nNote: by van.\nTown\nCoast\nZone: Town; Fee: $5\nZone: Coast; Fee: $9',
    'Parking',
  ],
  [
    'a.txt',
    `1. ${Q1}\nYes. First check:\n1. Is it in town?\n2. Is it light?\n\n2. I came by car\nBehind us.\n\n3. ${Q2}\n${A2}`,
    'Yes. First check:\n1. Is it in town?\n2. Is it light?',
    'I came by car',
  ],
  [
    'a.txt',
    `${Q1}\nYes, to any address in the town and to most of those along the\ncoast.\n\nThe catch?\n\nWant it today? Order by ten.\n\nWhere do I park\nBehind us.\n\n${Q2}\n${A2}`,
    'Yes, to any address in the town and to most of those along the coast.\nThe catch?\nWant it today? Order by ten.',
    'Where do I park',
  ],
  [
    'a.html',
    page(
      `<details><summary>${Q1}</summary><h4>When?</h4><dl><dt>Monday<dd>9 to 5</dl></details><details><summary>Parking</summary>Behind us.</details><details><summary>${Q2}</summary>${A2}</details>`,
    ),
    'When?\nMonday: 9 to 5',
    'Parking',
  ],
])(
  '%s keeps a long answer whole, and finds a question without its mark (%#)',
  async (name, content, answer, unmarked) => {
    expect(pairsOf(await read(name, content))).toEqual([[Q1, answer], [unmarked, 'Behind us.'], BOTH[1]]);
  },
);

test.each([
  ['a.md', `**${Q1}**\n\n${A1}\n\n**Getting here**\n\n**Parking**\n\nBehind us.\n\n**${Q2}**\n\n${A2}`],
  ['a.md', `1. **${Q1}** ${A1}\n2. **Parking** Behind us.\n3. **${Q2}** ${A2}`],
  ['a.txt', `${Q1}\nParking\n${Q2}\n\n${Q1}\n${A1}\nParking\nBehind us.\n${Q2}\n${A2}`],
])('%s has a question without its mark, told by its looks, number or listing (%#)', async (name, content) => {
  expect(pairsOf(await read(name, content))).toEqual([BOTH[0], ['Parking', 'Behind us.'], BOTH[1]]);
});

test.each([
  ['a.md', `## Any dogs?\n\n## ${Q1}\n${A1}`, 'the question "Any dogs?" has no answer'],
  ['a.txt', `Q: ${Q1}\nA: ${A1}\nQ: Any dogs?\nA:`, 'the question "Any dogs?" has no answer'],
  ['a.md', `**${Q1}**\n\n${A1}\n\n${Q2}\n\n${A2}`, `"${Q2}" was read as part of the answer to "${Q1}"`],
  ['a.md', `### ${Q1}\n${A1}\n## About us\nSince 1990.`, 'the text from "Since 1990." is under no question'],
  ['a.xlsx', xlsx(['FAQ', ['Question|Answer', '', '', 'Any dogs?|', ROWS[0]]]), 'row 4 of sheet "FAQ" has no answer'],
  ['a.xlsx', xlsx(['FAQ', ['Question|Answer', ROWS[0], '|Upstairs.']]), 'row 3 of sheet "FAQ" has no question'],
])('%s warns of what is doubtful (%#)', async (name, content, warning) => {
  const { faqs, warnings } = await read(name, content);
  expect(faqs.map(({ question }) => question)).toEqual([Q1]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['a.md', '# About\n\nWe sell bikes.', 'it holds no FAQs'],
  ['a.html', page('<div id="app"></div>'), 'JavaScript'],
  ['a.xlsx', xlsx(['Prices', ['Item|Price', 'Bell|5']]), 'sheet "Prices" has no questions'],
  ['a.xlsx', 'text', 'it is damaged'],
  ['a.docx', 'text', 'it is damaged'],
  ['a.png', 'text', 'its type is not supported'],
])('%s is refused by name (%#)', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(new RegExp(`${name}": .*${message}`));
});

function agentWith(params) {
  const agent = new AgentBase({ name: 'line', records: ':memory:' });
  onTestFinished(() => agent.stop());
  return agent.addSkill(FaqSkill, { model: false, ...params });
}
const answerOf = async (agent) => (await (await simulateCall(agent)).tool('search_faqs', { query: Q1 })).response;

describe('markup', () => {
  const spoken = async (answer) => (await read('a.json', JSON.stringify([{ question: Q1, answer }]))).faqs[0].answer;

  test.each([
    ['<p>Yes, within <b>30&nbsp;days</b>.</p>', 'Yes, within 30 days.'],
    ['&lt;p&gt;Fish &amp;amp; chips&lt;/p&gt;', 'Fish & chips'],
    ['<ul><li>One</li><li>Two < three</li></ul>', 'One\nTwo < three'],
    ['**Yes**, _most_ days: see [our map](https://example.com/map) or `HELP`.', 'Yes, most days: see our map or HELP.'],
    ['## Fees\n* ~~$9~~ $5\n* Write to <help@example.com>', 'Fees\n- $5\n- Write to <help@example.com>'],
  ])('%j is spoken as %j', async (answer, text) => expect(await spoken(answer)).toBe(text));

  test.each([
    'Under <5 kg or >10 kg.',
    'If a <b and c> d.',
    'Text <your name> to us.',
    '> 5 kg: 2*3*4 or 2 * 3',
    'Dial *123*4# or *67, AT&T; my_user_name.',
    '#1 in town, $5* or $6*',
  ])('%j stays', async (answer) => expect(await spoken(answer)).toBe(answer));

  test('a list in code loses it too', async () => {
    const faqs = [{ question: `<b>${Q1}</b>`, answer: '<p>Yes, within <b>30&nbsp;days</b>.</p>' }];
    const reply = await answerOf(agentWith({ faqs }));
    expect(reply).toContain('Yes, within 30 days.');
    expect(reply).not.toContain('<');
  });
});

test('a web page is fetched at the start, and its last copy stands in while the site is down', async () => {
  let status = 503;
  const server = createServer((_request, response) => {
    response.writeHead(status, { 'content-type': 'text/html; charset=windows-1252', 'retry-after': '0' });
    response.end(Buffer.from(page(`<h2>${Q1}</h2><p>Yes, for £5.</p>`), 'latin1'));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const address = `http://127.0.0.1:${server.address().port}/faq.php`;
  const params = { faqs: `${address}?key=secret`, cache_dir: searchFolder({}).sources };
  await expect(agentWith(params).ready()).rejects.toThrow(`FAQ page "${address}": the site answered 503`);
  for (status of [200, 503]) expect(await answerOf(agentWith(params))).toContain('Yes, for £5.');
  status = 404;
  await expect(agentWith(params).ready()).rejects.toThrow('the site answered 404');
});
