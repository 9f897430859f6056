import type { Location } from '../findings/findings.js';
import { toStorableText } from '../text/characters.js';
import { Fields, isBlank, type JsonObject, rewriteStrings } from '../text/json.js';
import { readFrontmatter } from './frontmatter.js';
import { type Candidate, OTHER_NAMES } from './sources.js';

const FIELDS = ['title', 'status', 'sourceStatus', 'priority', 'phase', 'tasks'];

/** macOS decomposes accents in file names, which must not make another slug. */
export const slugOfFile = (name: string): string =>
  name
    .replace(/^.*[/\\]/s, '')
    .replace(/\.[^.]*$/, '')
    .normalize('NFC');

/** The text without the blank lines above it and the space below it. Indentation stays: it may mark code. */
export function withoutPadding(text: string): string {
  const firstVisible = text.length - text.trimStart().length;
  return text.slice(text.lastIndexOf('\n', firstVisible) + 1).trimEnd();
}

export function readMarkdownFile(name: string, text: string, place: Location): Candidate[] {
  const { fields: sent, body } = splitFile(text, place);
  const fields = new Fields(sent);
  const firstOf = (...names: string[]) =>
    names.map((each) => fields.get(each)).find((value) => !isBlank(value));
  // Exports note the space around a description, so that importing one changes nothing.
  const padding = (value: unknown) => (typeof value === 'string' && value.trim() === '' ? value : '');

  const isVerbatim = fields.get('verbatim') === 'true';
  const description = isVerbatim ? body : withoutPadding(body) || firstOf('description');
  const entry = {
    ...Object.fromEntries(FIELDS.map((field) => [field, fields.get(field)])),
    slug: firstOf('slug') ?? slugOfFile(name),
    date: firstOf('date', ...OTHER_NAMES.date),
    tags: firstOf('tags', ...OTHER_NAMES.tags),
    description: [
      padding(fields.get('spaceBefore')),
      typeof description === 'string' ? description : '',
      padding(fields.get('spaceAfter')),
    ].join(''),
  };
  return [{ place, entry }];
}

function splitFile(text: string, place: Location): { fields: JsonObject; body: string } {
  const start = text.length - text.trimStart().length;
  const opening = /^---[^\S\n]*(?:ya?ml)?\n/.exec(text.slice(start));
  if (!opening) return { fields: {}, body: text };

  const firstLine = text.slice(0, start).split('\n').length + 1;
  const report = (line: number, reason: string) =>
    place.within(`${firstLine + line}:`).report('frontmatter_invalid', { reason });
  const rest = text.slice(start + opening[0].length);
  const closing = /(?<=^|\n)(?:-{3,}|\.\.\.)[^\S\n]*(?:\n|$)/.exec(rest);
  if (!closing) report(-1, 'it has no closing ---');

  // Without a closing line, the frontmatter is taken to end at the first blank one.
  const end = closing?.index ?? `${rest}\n\n`.indexOf('\n\n');
  const { fields, fault } = readFrontmatter(rest.slice(0, end));
  if (fault) report(fault.line, `line ${firstLine + fault.line}: ${fault.reason}`);
  // YAML's escapes can also encode NUL, which Postgres cannot store.
  rewriteStrings(fields, toStorableText);
  return { fields, body: rest.slice(end + (closing?.[0].length ?? 0)) };
}
