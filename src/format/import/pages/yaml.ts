import { isMap, isScalar, parseDocument } from 'yaml';
import { privacySenseOf } from '../../roadmap/privacy.js';
import { isObject, type JsonObject } from '../../text/json.js';
import { withoutStackTraces } from '../../without-stack-traces.js';

export interface ParsedFrontmatter {
  fields: JsonObject;
  /** What is wrong with it. Lines are counted from the first line of the frontmatter's content, from 0. */
  fault: { line: number; reason: string } | null;
}

const MAX_TAGS_LINE = 2_000;
const KEY_LINE = /^ ?([^\s#:-][^:]{0,200}):(.*)$/;

export function readYaml(written: string): ParsedFrontmatter {
  const yaml = withNumberSignsQuoted(written);
  const parsed = parseYaml(yaml);
  if ('fields' in parsed) return { fields: parsed.fields, fault: null };
  const line = yaml.slice(0, parsed.offset).split('\n').length - 1;
  return { fields: readClearKeys(yaml), fault: { line, reason: parsed.reason } };
}

/**
 * YAML takes " #" for the start of a comment. With no space after it, its author nearly always meant an issue's number
 * or one of Obsidian's tags.
 */
function withNumberSignsQuoted(yaml: string): string {
  if (!/[\s[]#[^\s#]/.test(yaml)) return yaml;
  let isInTags = false;
  const quote = (line: string) => {
    const [, key, value = ''] = KEY_LINE.exec(line) ?? [];
    if (key !== undefined) isInTags = /^(?:tags?|labels)$/i.test(key);
    // "#web #shop" becomes "web, shop".
    if (isInTags && line.length < MAX_TAGS_LINE && !/["']/.test(line))
      return line.replace(/(?<=[^\s[,:-]) +#(?=[^\s#])/g, ', ').replace(/(?<=[\s[,])#(?=[^\s#])/g, '');
    const isCutTitle =
      key?.toLowerCase() === 'title' && /^\s+(?![\s"'|>])/.test(value) && /\s#[^\s#]/.test(value);
    return isCutTitle ? `${key}: ${JSON.stringify(value.trim())}` : line;
  };
  return yaml.split('\n').map(quote).join('\n');
}

function parseYaml(yaml: string): { fields: JsonObject } | { offset: number; reason: string } {
  try {
    // Scalars stay text, so that `title: 1.10` keeps its zero and a date does not become a timestamp.
    const options = {
      schema: 'failsafe',
      customTags: ['null' as const],
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'error' as const,
    };
    const document = withoutStackTraces(() => parseDocument(yaml, options));
    const { errors, contents } = document;
    const [error] = errors;
    if (error)
      return { offset: error.pos[0], reason: error.message.replace(/^./, (first) => first.toLowerCase()) };
    if (contents === null || (isScalar(contents) && contents.value === null)) return { fields: {} };
    if (!isMap(contents)) return { offset: 0, reason: 'it is not a list of keys and values' };

    const keys = new Set<unknown>();
    for (const { key } of contents.items) {
      if (!isScalar(key)) continue;
      if (keys.has(key.value))
        return { offset: key.range[0], reason: `the key ${String(key.value)} is repeated` };
      keys.add(key.value);
    }
    // The round trip through JSON rejects a YAML alias that contains itself.
    return { fields: JSON.parse(JSON.stringify(document.toJS())) as JsonObject };
  } catch {
    return { offset: 0, reason: 'it has an alias or a nesting that cannot be resolved' };
  }
}

/** Rescues what it can from invalid YAML by parsing each key on its own. */
function readClearKeys(yaml: string): JsonObject {
  const blocks: string[][] = [];
  for (const line of yaml.split('\n')) {
    if (KEY_LINE.test(line)) blocks.push([line.trimStart()]);
    else blocks.at(-1)?.push(line);
  }
  return withoutConflicts(blocks.map(readBlock));
}

/** A key with two different values is dropped. One about privacy keeps both, which makes the item private. */
export function withoutConflicts(pairs: Array<[key: string, value: unknown]>): JsonObject {
  const values = new Map<string, unknown>();
  for (const [key, value] of pairs) {
    const conflicts = values.has(key) && JSON.stringify(values.get(key)) !== JSON.stringify(value);
    const unclear = privacySenseOf(key) && [values.get(key), value].flat().slice(0, 2);
    values.set(key, conflicts ? unclear : value);
  }
  return Object.fromEntries(values);
}

function readBlock(lines: string[]): [key: string, value: unknown] {
  const parsed = parseYaml(lines.join('\n').replace(/^\t+/gm, '  '));
  const [valid] = 'fields' in parsed ? Object.entries(parsed.fields) : [];
  if (valid && !isObject(valid[1])) return valid;

  const [, key = '', rest = ''] = KEY_LINE.exec(lines[0] ?? '') ?? [];
  const text = rest.trim();
  const listed = lines.flatMap((line) => /^\s*- (.*)$/.exec(line)?.[1] ?? []);
  if (text === '') return [key.trim(), listed.length > 0 ? listed.map(unquote) : undefined];
  const isList = /^\[[^\]]*\]?$/.test(text);
  return [
    key.trim(),
    isList
      ? text
          .replace(/^\[|\]$/g, '')
          .split(',')
          .map(unquote)
      : unquote(text),
  ];
}

/** Takes off a pair of quotes, or one that was never closed. */
export function unquote(value: string): string {
  const text = value.trim();
  const quote = /^["']/.exec(text)?.[0];
  if (!quote) return text;
  return text.includes(quote, 1) ? (text.endsWith(quote) ? text.slice(1, -1) : text) : text.slice(1);
}
