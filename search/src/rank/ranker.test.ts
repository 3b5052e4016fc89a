import { expect, onTestFinished, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { buildIndex, openIndex } from '../index.ts';

async function indexOf(texts, options?) {
  const { sources, output } = searchFolder(Object.fromEntries(texts.map((text, at) => [`${at}.txt`, text])));
  await buildIndex({ sources, output, ...options });
  const index = await openIndex(output, options);
  onTestFinished(() => index.close());
  return index;
}

/** Model-labelled: a passage, and a question that it answers. */
const PAIRS = [
  ['We refund any order within thirty days of the purchase.', 'Can I have my money back?'],
  ['The shop opens in the morning and closes in the evening.', 'What are your business hours?'],
  ['购买后三十天内可以申请退款，运费由我们承担。', '我想退款，应该怎么申请？'],
  ['门店每天早上九点开始营业，晚上八点关门。', '你们几点关门？'],
  ['商品の返品は購入から三十日以内に受け付けます。', '返品はできますか？'],
  ['駐車場は建物の裏にあり、無料で利用できます。', '駐車場は無料ですか'],
  ['배송은 주문 후 사흘이 걸립니다.', '배송이 얼마나 걸리나요?'],
  ['Доставка заказов занимает три дня.', 'сроки доставки заказа'],
  ['Las devoluciones se aceptan durante treinta días.', 'plazo de devolución'],
  ['Die Lieferungen kommen immer dienstags.', 'Wann kommt meine Lieferung?'],
  ['الضمان يغطي سنتين كاملتين.', 'هل يوجد ضمان'],
  ['ร้านปิดทุกวันอาทิตย์', 'วันอาทิตย์เปิดไหม'],
];

test('one index answers in each of its languages, and weighs the model by each', async () => {
  const index = await indexOf(PAIRS.map(([passage]) => passage));
  const firsts = await Promise.all(PAIRS.map(async ([, question]) => (await index.search(question))[0].content));
  expect(firsts).toEqual(PAIRS.map(([passage]) => passage));

  const score = async (query, keywordWeight?) => (await index.search(query, { keywordWeight }))[0].score;
  const [english, chinese] = ['refund an order', '申请退款'];
  expect(await score(english)).toBeCloseTo(await score(english, 0.3), 2);
  expect(await score(chinese)).toBeCloseTo(await score(chinese, 0.8), 2);
});

test('keywordWeight runs from meaning alone to keywords alone', async () => {
  const index = await indexOf(['We refund any order.', 'Park at the back.']);
  const first = async (keywordWeight) => (await index.search('get my money back', { keywordWeight }))[0].content;
  expect([await first(0), await first(1)]).toEqual(['We refund any order.', 'Park at the back.']);
  await expect(first(2)).rejects.toThrow('"keywordWeight" is 2');
});

test('copies of one text do not hide the next answer', async () => {
  const index = await indexOf([...Array(150).fill('Refunds.'), 'Refunds take a week.'], { model: false });
  expect(await index.search('refunds')).toHaveLength(2);
});

test('closing one index leaves the model to another', async () => {
  const [first, second] = [await indexOf(['Park at the back.']), await indexOf(['We refund any order.'])];
  await first.close();
  expect(await second.search('get my money back')).toHaveLength(1);
});
