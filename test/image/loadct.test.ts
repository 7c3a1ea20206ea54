import { colorTableNames, loadct } from 'idlkit';
import { expect, test } from 'vitest';
import { expectSame, failure, range } from '../support/helpers.js';
import { gdl, lacks } from '../support/needs.js';

const hexAt = (table, index) => {
  const { r, g, b } = loadct(table);
  return Buffer.of(r[index], g[index], b[index]).toString('hex');
};
const SETS = { accent: 8, dark2: 8, paired: 12, pastel1: 9, pastel2: 8, set1: 9, set2: 8, set3: 12 };

test('tables by name', () => {
  expect(loadct(0)).toEqual(loadct('Gray'));
  expect([...loadct(0).b]).toEqual(range(256));
  expect(loadct('RdBu_r').r).toEqual(loadct('rdbu').r.reverse());
  for (const name of colorTableNames()) {
    if (name in SETS) expect(new Set(range(256).map((i) => hexAt(name, i))).size, name).toBe(SETS[name]);
    else expect(new Set(loadct(name).g).size, name).toBeGreaterThan(50);
  }
  for (const wrong of ['constructor', 6, 40, 75, -1, 1.5])
    expect(() => loadct(wrong)).toThrow(failure('NOT_FOUND', /41 to 74, gray, viridis/));
});

test("viridis and jet are matplotlib's", () => {
  expect([0, 128, 255].map((i) => hexAt('viridis', i))).toEqual(['440154', '21918c', 'fde725']);
  // Its own arithmetic leaves a few values that are whole a hair short, and it rounds those down.
  const jet = Buffer.from([0, 64, 128, 192, 255].map((i) => hexAt('jet', i)).join(''), 'hex');
  expectSame(jet, Buffer.from('00007f0080ff7cff79ff94007f0000', 'hex'), 1);
});

test("Brewer's tables have IDL's numbers, and ColorBrewer's ends", () => {
  const ends = [41, 48, 49, 62, 65, 66, 70, 74].map((number) => `${hexAt(number, 0)} ${hexAt(number, 255)}`);
  expect(ends).toEqual([
    '7fc97f 666666',
    '8dd3c7 ffed6f',
    'f7fbff 08306b',
    'fff5f0 67000d',
    'ffffe5 662506',
    '543005 003c30',
    '67001f 053061',
    '9e0142 5e4fa2',
  ]);
  expect([loadct('CB-RdBu'), loadct('70_r')]).toEqual([loadct(70), loadct('rdbu_r')]);
});

test.skipIf(lacks('gdl'))("the classic tables are GDL's, value for value", () => {
  const numbers = [0, 1, 2, 3, 4, 5, 13, 33, 34, 39];
  const printed = gdl(numbers.map((number) => `loadct, ${number}, rgb_table=t, /silent & print, fix(t)`).join('\n'));
  expect(numbers.flatMap((number) => Object.values(loadct(number)).flatMap((channel) => [...channel])).join(' ')).toBe(
    printed,
  );
});
