import fc from 'fast-check';
import { SEED } from '../../../test/support/arbitraries.js';
import { excerptOf } from './excerpt.js';
import { findTasks } from './outline.js';
import { renderMarkdown, visibleTextOf } from './render.js';
import { mayHideText } from './searched-text.js';
import { tickTask } from './tick-task.js';

test.each([
  ['| a |\n|--:|\n| b |', '<td align="right">b</td>'],
  ['- [x] a\n- [ ] b', '<input type="checkbox" disabled="" data-task="0" checked=""> a'],
  ['```js\n1 < 2\n```', '<code class="language-js"><span class="hljs-number">1</span> &lt; <span'],
  ['```unknown\n<b>\n```', '<code class="language-unknown">&lt;b&gt;\n</code>'],
  [
    'See www.example.app/a_(b).',
    '<a href="http://www.example.app/a_(b)" rel="nofollow noopener noreferrer ugc">www.example.app/a_(b)</a>.',
  ],
  [
    '> [!TIP]\n> Text',
    '<blockquote class="markdown-alert markdown-alert-tip">\n<p class="markdown-alert-title">Tip</p>\n<p>Text</p>',
  ],
  [
    '<details open><summary>More</summary>\n\n*a*\n\n</details>',
    '<details open=""><summary>More</summary>\n<p><em>a</em></p>\n</details>',
  ],
  ['<kbd>K</kbd> H<sub>2</sub><br>', '<kbd>K</kbd> H<sub>2</sub><br>'],
  ['List<String> <font color="red">a</font>', '<p>List&lt;String> a</p>'],
  ['</div></article><div class="board" id="main" style="top: 0">a', '<div>a</div>'],
  ['a %%b%% c {/* d */} `%%e%%` 5%% f 6%%', '<p>a  c  <code>%%e%%</code> 5%% f 6%%</p>'],
  ['> שלום\n>\n> Hello', '<blockquote dir="auto">\n<p>שלום</p>\n<p dir="auto">Hello</p>'],
  ['- שלום\n\nHello', '<ul dir="auto">\n<li>שלום</li>\n</ul>\n<p dir="auto">Hello</p>'],
  ['~~gone~~', '<s>gone</s>'],
  ['https://example.com and setup.py', 'ugc">https://example.com</a> and setup.py'],
  ['[a](/docs?at=12:30)', 'href="/docs?at=12:30"'],
  ['<script>alert(1)</script>', '&lt;script&gt;alert(1)&lt;/script&gt;'],
  ['a <b onclick="x()">b</b><!-- private -->', '<p>a <b>b</b></p>'],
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

test.each([
  '<a href="javascript:x()">a</a>',
  '<a href=" jav&#x09;ascript:x()">a</a>',
  '<img src="data:image/svg+xml;base64,AAAA">',
  '<img src="DATA:text/html,x" srcset="x">',
  '<form action="/x"><button formaction="/y">a</button><input name="password"></form>',
  '<svg><a xlink:href="javascript:x()">a</a></svg><iframe src="/x"></iframe>',
])('%j keeps no address', (markdown) =>
  expect(renderMarkdown(markdown)).not.toMatch(/<\w[^>]*(?:href|src|action|name)/),
);

test('a footnote links to its text and back, also beside HTML, with ids that no other text has', () => {
  const idsOf = (text) => [...renderMarkdown(text).matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
  const text = 'Fast[^a] <b>b</b>\n\n[^a]: Measured.';
  const links = [...renderMarkdown(text).matchAll(/href="#(.*?)"/g)].map(([, id]) => id);
  expect(links).toHaveLength(2);
  expect(idsOf(text)).toEqual(links.reverse());
  expect(idsOf(`${text} Twice.`).filter((id) => links.includes(id))).toEqual([]);
});

test('relative addresses lead to the base, and anchors stay', () => {
  const html = renderMarkdown(
    '[a](/docs?b=1&c=2) ![d](e.png) <a href="//f.example">f</a> [g](#top) `<a href="/h">`',
    { baseUrl: 'https://shop.example/' },
  );
  expect([...html.matchAll(/<\w+ (?:href|src)="(.*?)"/g)].map(([, address]) => address)).toEqual([
    'https://shop.example/docs?b=1&amp;c=2',
    'https://shop.example/e.png',
    'https://f.example/',
    '#top',
  ]);
});

test('indented HTML is no code where the text may be HTML throughout', () => {
  const html = '<ul>\n\n    <li>2 * 3 * 4</li>\n</ul>';
  expect(renderMarkdown(html, { mayBeHtml: true })).toBe(html);
  expect(renderMarkdown('<div>\n\n**a**\n\n</div>', { mayBeHtml: true })).toContain('<strong>a</strong>');
});

test.each([
  ['a <!-- secret --> b', 'a b'],
  ['%%\nsecret\n\nsecret\n%%\n\nb', 'b'],
  ['In 2026%%secret%%', 'In 2026'],
  ['{% comment %}secret{% endcomment %}b', 'b'],
  ['[//]: # (secret)\n\n[a](/secret "secret") <span title="secret">b</span>', 'a b'],
  ['> [!NOTE]\n> a[^1]', 'a'],
  ['<p>a &amp; <i>b</i></p>', 'a & b'],
  [`a %%${'secret '.repeat(100)}%%`, 'a'],
  [`a <img alt="${'secret '.repeat(100)}">`, 'a'],
])('neither the excerpt nor the visible text of %#  has what is hidden', (text, excerpt) => {
  expect(excerptOf(text).replace(/ +/g, ' ')).toBe(excerpt);
  expect(mayHideText(text) ? visibleTextOf(text, false) : text).not.toContain('secret');
});

test('HTML that is nested too deeply is served as plain text, without its comments', () => {
  expect(renderMarkdown(`${'<span>'.repeat(20_000)}a<!-- secret -->`)).toMatch(
    /^<pre>(?:&lt;span&gt;)+a<\/pre>/,
  );
});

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
  '%%',
  '> [!NOTE]\n',
  '<input checked>',
];
const markdown = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 25, size: 'max' })
  .map((pieces) => pieces.join(''));

test('any text renders to known tags and attributes, with exactly the tasks that are counted', () => {
  const KNOWN =
    /^<\/?(?:p|ul|ol|li|blockquote|pre|code|table|thead|tbody|tr|th|td|a|img|input|br|hr|h\d|em|strong|s|div)(?: (?:class|href|src|alt|title|rel|type|disabled|checked|data-task|start|align)="[^"]*")*>$/;
  fc.assert(
    fc.property(markdown, (text) => {
      const tags = renderMarkdown(text).match(/<(?:"[^"]*"|[^>])*>?/g) ?? [];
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

test.each([
  ['(See https://shop.example/help.)', '(See [https://shop.example/help].)'],
  ['(See www.shop.example/help?)', '(See [http://www.shop.example/help]?)'],
  ['[https://shop.example/a_(b),]', '[[https://shop.example/a_(b)],]'],
  ['At https://shop.example/help: more', 'At [https://shop.example/help]: more'],
  ['~~https://shop.example/old~~', '<s>[https://shop.example/old]</s>'],
  ['~~At https://shop.example/old.~~, then', '<s>At [https://shop.example/old].</s>, then'],
  ['**https://shop.example/new**!', '<strong>[https://shop.example/new]</strong>!'],
  ['_https://shop.example/new_', '<em>[https://shop.example/new]</em>'],
  ['__At https://shop.example/new__', '<strong>At [https://shop.example/new]</strong>'],
  ['_See_ https://video.example/abc_', '<em>See</em> [https://video.example/abc_]'],
  ['https://shop.example/p#__init__.', '[https://shop.example/p#__init__].'],
  ['https://shop.example/t?k=ab~', '[https://shop.example/t?k=ab~]'],
  ['https://shop.example/~a/b.c?d=e_f', '[https://shop.example/~a/b.c?d=e_f]'],
  ['<https://shop.example/a.>', '[https://shop.example/a.]'],
])('the link in %j ends before the punctuation around it', (markdown, expected) => {
  const html = renderMarkdown(markdown).replace(/<a href="(.*?)".*?<\/a>/g, '[$1]');
  expect(html.trim()).toBe(`<p>${expected}</p>`);
});
