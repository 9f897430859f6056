import fc from 'fast-check';
import { SEED } from '../../../test/support/arbitraries.js';
import { findTasks } from './outline.js';
import { renderMarkdown } from './render.js';
import { tickTask } from './tick-task.js';

test.each([
  ['| a |\n|--:|\n| b |', '<td align="right">b</td>'],
  ['- [x] a\n- [ ] b', '<input type="checkbox" disabled="" data-task="0" checked=""> a'],
  ['```js\n1 < 2\n```', '<pre><code class="language-js">1 &lt; 2\n</code></pre>'],
  ['~~gone~~', '<s>gone</s>'],
  ['https://example.com and setup.py', 'ugc">https://example.com</a> and setup.py'],
  ['[a](/docs?at=12:30)', 'href="/docs?at=12:30"'],
  ['<script>alert(1)</script>', '&lt;script&gt;alert(1)&lt;/script&gt;'],
  ['a <b onclick="x()">b</b><!-- private -->', 'a &lt;b onclick=&quot;x()&quot;&gt;b&lt;/b&gt;</p>'],
  ['![a](data:image/png;base64,AAAA)', '<img src="data:image/png;base64,AAAA" alt="a">'],
])('%j', (markdown, html) => expect(renderMarkdown(markdown)).toContain(html));

test.each([
  '[a](javascript:x())',
  '[a](JaVa&#x53;cript&colon;x())',
  '<javascript:x()>',
  '[a]\n\n[a]: vbscript:x',
  '[a](data:text/html,x)',
  '![a](data:image/svg+xml;base64,AAAA)',
  '[a](ms-msdt:/id)',
])('%j makes no link or image', (markdown) => expect(renderMarkdown(markdown)).not.toMatch(/<a |<img /));

test('a text that would render to a hundred megabytes is served as plain text', () => {
  const html = renderMarkdown(`[a]: /${'b'.repeat(50_000)}\n\n${'[a] <i>'.repeat(2000)}`);
  expect(html).toMatch(/^<pre>/);
  expect(html).not.toContain('<i>');
});

const PIECES = [
  '- [ ] a',
  '- [x] b',
  '1. [X] c',
  '> ',
  '  ',
  '\n',
  '\n',
  '\n\n',
  '```',
  '<!--',
  '-->',
  '<div>',
  '<img src=x onerror=y>',
  '|a|\n|-|',
  '[',
  '](',
  '"',
  ')',
  'http://a.example',
];
const markdown = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 25, size: 'max' })
  .map((pieces) => pieces.join(''));

test('any text renders to known tags and attributes, with exactly the tasks that are counted', () => {
  const KNOWN =
    /^<\/?(?:p|ul|ol|li|blockquote|pre|code|table|thead|tbody|tr|th|td|a|img|input|br|hr|h\d|em|strong|s)(?: (?:class|href|src|alt|title|rel|type|disabled|checked|data-task|start|align)="[^"<>]*")*>$/;
  fc.assert(
    fc.property(markdown, (text) => {
      const tags = renderMarkdown(text).match(/<[^>]*>?/g) ?? [];
      expect(tags.filter((tag) => !KNOWN.test(tag))).toEqual([]);
      expect(tags.filter((tag) => tag.startsWith('<input')).map((tag) => tag.includes('checked'))).toEqual(
        findTasks(text).map(({ isDone }) => isDone),
      );
    }),
    { seed: SEED, numRuns: 1000 },
  );
});

test('ticking a task changes that one box', () => {
  fc.assert(
    fc.property(markdown, (text) => {
      const states = (each) => findTasks(each).map(({ isDone }) => isDone);
      states(text).forEach((isDone, index, before) => {
        const ticked = tickTask(text, index, !isDone);
        expect(states(ticked)).toEqual(before.with(index, !isDone));
        expect([...text].filter((character, at) => character !== ticked[at])).toHaveLength(1);
      });
    }),
    { seed: SEED, numRuns: 1000 },
  );
});
