import type { Location } from '../../findings/findings.js';
import { KIB, LIMITS } from '../../limits.js';
import { privacySenseOf } from '../../roadmap/privacy.js';
import { toStorableText } from '../../text/characters.js';
import {
  closingQuote,
  isNestedDeeperThan,
  isObject,
  type JsonObject,
  rewriteStrings,
} from '../../text/json.js';
import { UnreadableFile } from '../sources.js';
import { readToml } from './toml.js';
import { type ParsedFrontmatter, readYaml } from './yaml.js';

export interface SplitFile {
  language: 'YAML' | 'TOML' | 'JSON' | null;
  /** The frontmatter as it was written. */
  source: string;
  fields: JsonObject;
  body: string;
}

const MAX_FRONTMATTER_LENGTH = 256 * KIB;

const FENCES = [
  // YAML reads JSON too.
  {
    language: 'YAML',
    opening: /^---[^\S\n]*(?:ya?ml|json)?\n/,
    closing: /(?<=^|\n)(?:-{3,}|\.\.\.)[^\S\n]*(?:\n|$)/,
    read: readYaml,
  },
  {
    language: 'TOML',
    opening: /^(?:\+\+\+[^\S\n]*|---toml)\n/,
    closing: /(?<=^|\n)(?:\+{3}|-{3})[^\S\n]*(?:\n|$)/,
    read: readToml,
  },
  { language: 'JSON', opening: /^;;;[^\S\n]*\n/, closing: /(?<=^|\n);;;[^\S\n]*(?:\n|$)/, read: readJson },
] as const;

/** Separates a file's frontmatter from its text. */
export function splitFrontmatter(text: string, place: Location): SplitFile {
  const start = text.length - text.trimStart().length;
  const content = text.slice(start);
  const split = /^\{\s*"/.test(content) ? splitJson(content) : splitFenced(content, start, text, place);
  if (!split) return { language: null, source: '', fields: {}, body: text };
  // Escapes can also encode NUL, which Postgres cannot store.
  rewriteStrings(split.fields, toStorableText);
  return split;
}

function splitFenced(content: string, start: number, text: string, place: Location): SplitFile | null {
  const fence = FENCES.find(({ opening }) => opening.test(content));
  if (!fence) return null;
  const { language } = fence;
  const firstLine = text.slice(0, start).split('\n').length + 1;
  const report = (line: number, reason: string) =>
    place.within(`${firstLine + line}:`).report('frontmatter_invalid', { reason });
  const rest = content.replace(fence.opening, '');
  const closing = fence.closing.exec(rest);
  if (!closing) report(-1, `it has no closing ${content.slice(0, 3)}`);

  // Without a closing line, the frontmatter is taken to end at the first blank one.
  const end = closing?.index ?? `${rest}\n\n`.indexOf('\n\n');
  const source = checked(rest.slice(0, end));
  const { fields, fault } = fence.read(source);
  if (fault) report(fault.line, `line ${firstLine + fault.line}: ${fault.reason}`);
  const isDamaged = fault !== null || !closing;
  const flags = isDamaged ? privacyLinesOf(closing ? source : rest.slice(0, MAX_FRONTMATTER_LENGTH)) : {};
  return {
    language,
    source,
    fields: { ...fields, ...missingIn(fields, flags) },
    body: rest.slice(end + (closing?.[0].length ?? 0)),
  };
}

/** Hugo's JSON frontmatter has no fence. It ends where its first brace closes. */
function splitJson(content: string): SplitFile {
  let depth = 0;
  let end = 0;
  do {
    if (content[end] === '"') end = closingQuote(content, end);
    else if (content[end] === '{') depth += 1;
    else if (content[end] === '}') depth -= 1;
    end += 1;
  } while (depth > 0 && end < content.length);
  const source = checked(content.slice(0, end));
  return { language: 'JSON', source, fields: readJson(source).fields, body: content.slice(end) };
}

/** Nothing of invalid JSON can be trusted, and the file may be a draft, so it is not imported. */
function readJson(json: string): ParsedFrontmatter {
  try {
    const fields: unknown = JSON.parse(/^\s*\{/.test(json) ? json : `{${json}}`);
    if (isObject(fields)) return { fields, fault: null };
  } catch {
    // It is reported below.
  }
  throw new UnreadableFile('its frontmatter is not valid JSON', 'Check its quotes and commas.');
}

function checked(source: string): string {
  if (source.length > MAX_FRONTMATTER_LENGTH)
    throw new UnreadableFile('its frontmatter is longer than 256 KiB', 'Move the text below it.');
  if (isNestedDeeperThan(source, LIMITS.depth))
    throw new UnreadableFile(
      `its frontmatter is nested more than ${LIMITS.depth} levels deep`,
      'Flatten it.',
    );
  return source;
}

/** Damage must not publish a draft, so a line such as `draft: true` counts wherever it is, however it is indented. */
function privacyLinesOf(source: string): JsonObject {
  const lines = [...source.matchAll(/^[ \t]{0,20}"?([\w-]{1,20})"? ?[:=] ?(true|false|yes|no)\b/gim)];
  return Object.fromEntries(
    lines.flatMap(([, key = '', value]) => (privacySenseOf(key) ? [[key, value]] : [])),
  );
}

const missingIn = (fields: JsonObject, others: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(others).filter(([key]) => fields[key] === undefined));
