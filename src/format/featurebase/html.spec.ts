import { renderMarkdown } from '../markdown/render.js';
import { countTasks } from '../roadmap/item.js';
import { markdownConverter } from './html.js';

const htmlToMarkdown = markdownConverter();

test.each([
  [
    '<h2>Plan</h2><p>A <strong>bold</strong> <a href="https://example.com/a">link</a></p>',
    '## Plan\n\nA **bold** [link](https://example.com/a)',
  ],
  ['<ul><li><p>One</p></li></ul>', '- One'],
  ['<pre><code>a &lt; b_c</code></pre>', '```\na < b_c\n```'],
  ['<p>Caf&eacute; &amp; tea</p><script>steal()</script><style>p{}</style>', 'Café & tea'],
  ['Plain text', 'Plain text'],
])('%s', (html, markdown) => expect(htmlToMarkdown(html)).toBe(markdown));

test('text that looks like markup stays text', () => {
  const html = renderMarkdown(
    htmlToMarkdown('<p>&lt;!-- not hidden --&gt; *not bold* [x](javascript:y)</p>'),
  );
  expect(html).toBe('<p>&lt;!-- not hidden --&gt; *not bold* [x](javascript:y)</p>\n');
});

test('checklists become tasks', () => {
  const task = (checked) =>
    `<li><label><input type="checkbox" ${checked}><span></span></label><div><p>Task</p></div></li>`;
  expect(
    countTasks(
      htmlToMarkdown(`<ul>${task('checked')}${task('')}<li><input type="checkbox"> Third</li></ul>`),
    ),
  ).toMatchObject({ total: 3, completed: 1 });
});

test('tangled HTML is given up, and the next post is still converted', () => {
  expect(htmlToMarkdown('<b>x'.repeat(20_000))).toBeNull();
  expect(htmlToMarkdown('<b>x</b>')).toBe('**x**');
});

test('nothing is converted once a crawl has used up its time', () => {
  const convert = markdownConverter(20);
  convert('<b>x'.repeat(20_000));
  expect(convert('<b>x</b>')).toBeNull();
});
