import { jiraToMarkdown } from './jira-markup.js';

test.each([
  ['h3. Steps\n# One\n#* Inner\n# Two', '### Steps\n\n1. One\n   - Inner\n1. Two'],
  [
    '*bold*, _italic_, -gone-, +new+, H~2~O, x^2^',
    '**bold**, _italic_, ~~gone~~, <ins>new</ins>, H<sub>2</sub>O, x<sup>2</sup>',
  ],
  [
    'a well-known e-mail, 2 * 3 * 4, C++ and C++ - or not - really',
    'a well-known e-mail, 2 * 3 * 4, C++ and C++ - or not - really',
  ],
  ['{{a *b* <c>}} and <d>', '`a *b* <c>` and \\<d>'],
  [
    '*[Guide|https://a.example/x_-y-_z]* [https://a.example] [WIP]',
    '**[Guide](https://a.example/x_-y-_z)** [https://a.example](https://a.example) [WIP]',
  ],
  [
    '[~accountid:5b10a2] saw !shot.png|width=20! Really! Yes!',
    '@user saw (attachment: shot.png) Really! Yes!',
  ],
  ['{code:java}\nh1. *x* ```\n{code}\nafter', '````java\nh1. *x* ```\n````\n\nafter'],
  ['{noformat}\nopen', '```\nopen\n```'],
  ['{panel:title=Note}\nOne\nTwo\n{panel}\n{color:red}Out{color}', '> **Note**\n\n> One  \n> Two\n\nOut'],
  ['||A||B||\n|1|[x|https://a.example]|', '| A | B |\n| --- | --- |\n| 1 | [x](https://a.example) |'],
])('%j', (markup, markdown) => expect(jiraToMarkdown(markup)).toBe(markdown));
