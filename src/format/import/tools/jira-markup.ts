const BLOCK_TAG = /\{(code|noformat|quote|panel)(?::([^{}\n]{0,200}))?\}/g;
const LIST_ITEM = /^([*#]{1,10}|-) +(.*)/s;

/** Code, links and images, inside which no other markup counts. */
const ATOM =
  /\{\{(?<code>[^{}\n]+)\}\}|\[(?<link>[^[\]\n]+)\]|!(?<image>[^!\s|][^!|\n]{0,300}\.\w{3,4})(?:\|[^!\n]{0,200})?!|https?:\/\/[^\s|]+/g;

const marked = (mark: string) =>
  new RegExp(
    String.raw`(?<![\p{L}\p{N}\\${mark}])[${mark}]([^\s${mark}](?:[^${mark}\n]*[^\s${mark}])?)[${mark}](?![\p{L}\p{N}])`,
    'gu',
  );

/** Italics are written the same way in both. */
const STYLES: Array<[RegExp, string]> = [
  [/\{color(?::[^{}\n]{0,30})?\}|\{anchor:[^{}\n]{0,100}\}/g, ''],
  [/\{([*_+-])\}/g, '$1'],
  [/</g, '\\<'],
  [marked('*'), '**$1**'],
  [/(?<=^|\s)~([^\s~]+)~(?!~)|(?<=[\p{L}\p{N}])~([\p{L}\p{N}]+)~/gu, '<sub>$1$2</sub>'],
  [marked('\\-'), '~~$1~~'],
  [marked('+'), '<ins>$1</ins>'],
  [/\^([^\s^]+)\^/g, '<sup>$1</sup>'],
  [/\?\?([^\s?][^?\n]*)\?\?/g, '<cite>$1</cite>'],
  [/\\\\(?=\s|$)/g, '<br>'],
];

/** Converts Jira's wiki markup. What it does not know stays as text. */
export function jiraToMarkdown(markup: string): string {
  const blocks: string[] = [];
  const tags = new RegExp(BLOCK_TAG);
  let isQuoted = false;
  let position = 0;
  const add = (markdown: string) =>
    markdown && blocks.push(isQuoted ? markdown.replace(/^/gm, '> ') : markdown);

  for (let match = tags.exec(markup); match; match = tags.exec(markup)) {
    const [, tag, parameters = ''] = match;
    add(convertLines(markup.slice(position, match.index)));
    position = tags.lastIndex;
    if (tag === 'code' || tag === 'noformat') {
      const closing = markup.indexOf(`{${tag}}`, position);
      const end = closing === -1 ? markup.length : closing;
      add(toCodeBlock(markup.slice(position, end), parameters));
      position = tags.lastIndex = Math.min(markup.length, end + `{${tag}}`.length);
    } else {
      isQuoted = !isQuoted;
      const title = /(?:^|\|)title=([^|]+)/.exec(parameters)?.[1];
      if (title) add(`**${convertInline(title.trim())}**`);
    }
  }
  add(convertLines(markup.slice(position)));
  return blocks.join('\n\n');
}

function toCodeBlock(code: string, parameters: string): string {
  const language = /(?:^|\|)(?:language=)?([\w+#]+)(?:\||$)/.exec(parameters)?.[1] ?? '';
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, { length }) => Math.max(longest, length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${code.replace(/^\n/, '').trimEnd()}\n${fence}`;
}

type LineKind = 'text' | 'list' | 'table' | 'alone';

function convertLines(markup: string): string {
  const pieces: string[] = [];
  let previous: LineKind = 'alone';
  for (const line of markup.split('\n').map((each) => each.trim())) {
    if (line === '') {
      previous = 'alone';
      continue;
    }
    const [kind, markdown] = convertLine(line, previous);
    // In Jira every line end is a line break.
    const gap = kind !== previous || kind === 'alone' ? '\n\n' : kind === 'text' ? '  \n' : '\n';
    pieces.push(pieces.length > 0 ? gap + markdown : markdown);
    previous = kind;
  }
  return pieces.join('');
}

function convertLine(line: string, previous: LineKind): [LineKind, string] {
  const heading = /^h([1-6])\. *(.*)/s.exec(line);
  if (heading) return ['alone', `${'#'.repeat(Number(heading[1]))} ${convertInline(heading[2] ?? '')}`];
  if (line.startsWith('bq. ')) return ['alone', `> ${convertInline(line.slice(4))}`];
  if (/^-{4,}$/.test(line)) return ['alone', '---'];
  if (line.startsWith('|')) return ['table', convertTableRow(line, previous !== 'table')];

  const [, markers, text = ''] = LIST_ITEM.exec(line) ?? [];
  if (!markers) return ['text', convertInline(line)];
  const indent = markers.slice(0, -1).replaceAll('#', '   ').replaceAll('*', '  ');
  return [
    'list',
    `${previous === 'list' ? indent : ''}${markers.endsWith('#') ? '1.' : '-'} ${convertInline(text)}`,
  ];
}

/** Markdown has no table without a header, so the first row is always one. */
function convertTableRow(line: string, isFirst: boolean): string {
  const cells = convertInline(line)
    .replace(/^\|\|?|\|\|?$/g, '')
    .split(/\|\|?/);
  const row = `| ${cells.map((cell) => cell.trim()).join(' | ')} |`;
  return isFirst ? `${row}\n|${' --- |'.repeat(cells.length)}` : row;
}

/** Atoms are set aside under a character of the private use area, so that a style can reach across one. */
function convertInline(text: string): string {
  const atoms: string[] = [];
  const plain = text
    .replaceAll('\ue000', '')
    .replace(ATOM, (whole, code?: string, link?: string, image?: string) => {
      atoms.push(code ? toCodeSpan(code) : link ? toLink(link) : image ? toImage(image) : whole);
      return '\ue000';
    });
  let next = 0;
  return STYLES.reduce((styled, [pattern, markdown]) => styled.replace(pattern, markdown), plain).replace(
    /\ue000/g,
    () => atoms[next++] ?? '',
  );
}

const toCodeSpan = (code: string) => (code.includes('`') ? `\`\` ${code} \`\`` : `\`${code}\``);

function toLink(link: string): string {
  // An account's id would mean nothing to a reader, and is not for the public.
  if (link.startsWith('~')) return link.startsWith('~accountid:') ? '@user' : `@${link.slice(1)}`;
  const [label = '', address = label] = link.split('|').map((part) => part.trim());
  if (!/^(?:https?:\/\/|mailto:|\/)[^\s<>]+$/.test(address)) return `[${link.replaceAll('<', '\\<')}]`;
  return `[${label.replaceAll('<', '\\<')}](${/[()]/.test(address) ? `<${address}>` : address})`;
}

/** An attachment is not in the export, so only its name is kept. */
const toImage = (source: string) =>
  /^https?:\/\/\S+$/.test(source) ? `![](${source})` : `(attachment: ${source})`;
