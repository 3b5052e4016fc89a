import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decode } from './decode.ts';

const WESTERN = 'That’s our “promise” — a crème brûlée costs €4.50.\nAsk for José.\n';
const JAPANESE = '当店は月曜日から金曜日まで、午前九時から午後五時まで営業しています。\n';

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('reads %s with a byte-order mark', (encoding) => {
  expect(decode(iconv.encode(WESTERN + JAPANESE, encoding, { addBOM: true }))).toEqual({ text: WESTERN + JAPANESE });
});

test.each(['utf-16le', 'utf-16be'])('reads %s without a mark', (encoding) => {
  expect(decode(iconv.encode(WESTERN, encoding)).text).toBe(WESTERN);
});

test.each([
  ['windows-1252', WESTERN],
  ['windows-1252', 'It’s open.'],
  ['windows-1252', '“L’été” is open.'],
  ['windows-1251', 'Мы возвращаем деньги за любой заказ в течение тридцати дней.'],
  ['Shift_JIS', JAPANESE],
  ['Shift_JIS', '品名,価格\n緑茶,300'],
  ['EUC-JP', '名前,住所\nさとう,東京'],
  ['EUC-KR', '이름,도시\n김철수,서울'],
  ['Big5', '姓名,城市\n張三,台北'],
  ['windows-1251', 'Имя,Город\nИван,Москва'],
  ['GB18030', '我们的门店在大厦三楼，营业时间是早上九点到晚上六点。欢迎您的光临。'],
])('reads %s and says that it guessed', (encoding, text) => {
  expect(decode(iconv.encode(text, encoding))).toEqual({ text, caveat: expect.stringContaining(encoding) });
});

test('keeps UTF-8 text into which a Windows-1252 character was pasted', () => {
  expect(decode(Buffer.concat([Buffer.from(WESTERN), Buffer.from([0xa3, 0x33])])).text).toBe(`${WESTERN}£3`);
});

test.each([
  ['Windows and old Mac line ends', 'a\r\nb\rc', 'a\nb\nc'],
  ['trailing spaces', 'a \t\r\nb ', 'a\nb'],
  ['terminal colours', '\x1b[32mok\x1b[0m', 'ok'],
  ['invisible characters', 're\u00adfund\u200b\u00a0now\x1a', 'refund now'],
  ['decomposed accents', 'cafe\u0301', 'café'],
])('cleans %s', (_, saved, clean) => {
  expect(decode(Buffer.from(saved)).text).toBe(clean);
});

test('refuses binary data', () => {
  const bytes = Buffer.from(Array.from({ length: 2000 }, (_, at) => (at * at + 7 * at + (at >> 3)) % 251));
  expect(() => decode(bytes)).toThrow('binary data');
});
