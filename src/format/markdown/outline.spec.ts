import { findFirstHeading, findTasks } from './outline.js';

const boxes = (markdown) =>
  findTasks(markdown)
    .map(({ isDone }) => (isDone ? 'x' : 'o'))
    .join('');

test.each([
  ['every marker', '- [x] a\n\n* [ ] b\n\n+ [X] c\n\n1. [ ] d\n2) [x] e', 'xoxox'],
  ['nested and quoted', '- [ ] a\n  - [x] b\n\t- [x] c\n\n> - [ ] d\n> > 1. [x] e', 'oxxox'],
  ['a loose list', '- [x] a\n\n  more\n\n- [ ] b', 'xo'],
  ['a list inside <details>', '<details>\n\n- [x] a\n\n</details>', 'x'],
  ['fenced code', '```\n- [ ] a\n```\n\n~~~md\n- [ ] b\n~~~\n- [x] c', 'x'],
  ['indented code', 'text\n\n    - [ ] a', ''],
  ['a comment', '<!--\n- [ ] a\n\n- [ ] b\n-->\n\n- [x] c <!-- note -->', 'x'],
  ['a link', '- [x](https://example.com)\n- [x][1]', ''],
  ['a box that starts no item', '[ ] a\n\n- b [x] c\n\n  [ ] d\n\n-[ ] e', ''],
  ['other boxes', '- [] a\n- [-] b\n- \\[x] c\n- `[x]` d\n- [ ]', ''],
  ['a table cell', '| a |\n|---|\n| - [x] b |', ''],
])('tasks in %s', (_, markdown, expected) => expect(boxes(markdown)).toBe(expected));

test.each([
  ['text\n\n## A *bold* `plan` &amp; [link](/x) ##\n\n# Later', 'A bold plan & link'],
  ['Two\nlines\n===', 'Two lines'],
  ['```\n# a comment\n```\n#\n# Real', 'Real'],
  ['#hashtag', null],
])('the first heading of %j is %j', (markdown, expected) =>
  expect(findFirstHeading(markdown)).toBe(expected),
);

test('quotes that would take quadratic time are read as plain text, and ordinary ones are not', () => {
  const tasks = '- [x] a\n\n> - [ ] b\n\n';
  expect(boxes(tasks + '> # a\nb\n'.repeat(2000))).toBe('x');
  expect(boxes(tasks + '> > - a\n> >   - b\nc\n\n'.repeat(2000))).toBe('xo');
});
