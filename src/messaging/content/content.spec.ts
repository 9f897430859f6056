import fc from 'fast-check';
import { htmlOfSpans, textOfSpans } from './markup.js';
import { mask, unmask } from './masking.js';
import { toSpans } from './rich-text.js';
import { shorten } from './shorten.js';

const SEEDED = { seed: 16, numRuns: 200 };
const graphemesOf = (text) => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);

test.each([
  ['markdown', 'a\nb\n\n- c\n  - d\n- e', 'a\nb\n\n• c\n  • d\n• e'],
  ['markdown', '3. a\n4. **b** *c*', '3. a\n4. <b>b</b> <i>c</i>'],
  ['markdown', '```\nif (a < b)\n  go()\n```\nend', '<pre>if (a &lt; b)\n  go()</pre>\n\nend'],
  [
    'markdown',
    '**`a`** <b>b</b> ![alt](https://a.example/i.png)',
    '<code>a</code> &lt;b&gt;b&lt;/b&gt; <a href="https://a.example/i.png">alt</a>',
  ],
  ['markdown', '| a | b |\n|---|---|\n| 1 | 2 |', '<b>a</b> <b>b</b>\n1 2 '],
  ['html', '<b>a\n\n<i>b', '<b>a\n\n</b><i><b>b</b></i>'],
  ['html', '<p>a\n  b<br>c</p>\n<style>p{}</style><p>d &amp; e</p>', 'a b\nc\n\nd &amp; e'],
  ['plain', '**a** <b>', '**a** &lt;b&gt;'],
])('%s %j becomes %j', (format, text, html) => expect(htmlOfSpans(toSpans(text, format))).toBe(html));

test("a variable's value comes through as text, wherever it stands", () => {
  const value = fc.string({ unit: fc.constantFrom(...'*_`[]()<>&#!~|\\"\'\n -1.:/aé😀'), minLength: 1 });
  const places = [
    ['markdown', '', ''],
    ['markdown', '**', '**'],
    ['markdown', '`', '`'],
    ['markdown', '[', '](https://a.example)'],
    ['html', '<b>', '</b>'],
  ];
  fc.assert(
    fc.property(value, fc.constantFrom(...places), (text, [format, before, after]) => {
      expect(toSpans(before + mask(text) + after, format).map((span) => unmask(span.text))).toEqual([text]);
    }),
    SEEDED,
  );
});

test('a shortened text fits, is as long as it can be, and ends between characters', () => {
  const texts = fc.array(
    fc.string({ unit: fc.constantFrom('a', ' ', 'e\u0301', '👋🏽', '👨‍👩‍👧', '🇩🇪', '語'), minLength: 1 }),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(texts, fc.integer({ min: 3, max: 200 }), (parts, maxBytes) => {
      const whole = parts.join('');
      const result = textOfSpans(
        shorten(
          parts.map((text) => ({ text, bold: true })),
          (spans) => Buffer.byteLength(textOfSpans(spans)) <= maxBytes,
        ),
      );
      const starts = graphemesOf(whole).map((_, count, all) => `${all.slice(0, count).join('')}…`);
      expect(result).toBe([...starts, whole].findLast((text) => Buffer.byteLength(text) <= maxBytes));
    }),
    SEEDED,
  );
});
