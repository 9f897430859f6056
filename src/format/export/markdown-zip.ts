import { zipSync } from 'fflate';
import { stringify } from 'yaml';
import { withoutPadding } from '../import/markdown-file.js';
import { countTasks, type Item } from '../roadmap/item.js';
import { firstCharacters } from '../text/characters.js';
import { firstFreeSlug, slugify } from '../values/slug.js';

/**
 * Matches a name that every file system accepts unchanged: it has no separator or leading dot, and is not a Windows
 * device name.
 */
const SAFE_NAME =
  /^(?!(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))[\p{L}\p{N}](?:[\p{L}\p{N}_. -]*[\p{L}\p{N}])?$/iu;
const MAX_NAME_BYTES = 200;

/** A zip of roadmaps/*.md. A slug that is not a safe file name is written into the frontmatter instead. */
export function toMarkdownZip(items: Item[]): Buffer {
  const taken = new Set<string>();
  const files = items.map((item) => {
    const name = fileNameFor(item.slug, taken);
    return [`roadmaps/${name}.md`, Buffer.from(toMarkdown(item, name))] as const;
  });
  return Buffer.from(zipSync(Object.fromEntries(files)));
}

function fileNameFor(slug: string, taken: Set<string>): string {
  const isSafe = (name: string) =>
    Buffer.byteLength(name) <= MAX_NAME_BYTES && SAFE_NAME.test(name) && name === name.normalize('NFC');
  // Names that differ only in letter case are one file on macOS and Windows.
  const isFree = isSafe(slug) && !taken.has(slug.toLowerCase());
  const plain = firstCharacters(slugify(slug), 40).replace(/-$/, '');
  const name = isFree ? slug : firstFreeSlug(isSafe(plain) ? plain : 'item', taken);
  taken.add(name.toLowerCase());
  return name;
}

function toMarkdown(item: Item, fileName: string): string {
  const { slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks } = item;
  const body = withoutPadding(description);
  const bodyStart = description.indexOf(body);
  const frontmatter = {
    title,
    slug: slug === fileName ? undefined : slug,
    status,
    sourceStatus: sourceStatus === status ? undefined : sourceStatus,
    date: date ?? undefined,
    priority: priority ?? undefined,
    phase: phase ?? undefined,
    tags: tags.length > 0 ? tags : undefined,
    tasks:
      tasks.total > countTasks(description).total
        ? { total: tasks.total, completed: tasks.completed }
        : undefined,
    spaceBefore: description.slice(0, bodyStart) || undefined,
    spaceAfter: description.slice(bodyStart + body.length) || undefined,
  };
  const yaml = stringify(frontmatter, {
    lineWidth: 0,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    defaultKeyType: 'PLAIN',
    defaultStringType: 'QUOTE_DOUBLE',
  });
  return `---\n${yaml}---\n${body && `\n${body}\n`}`;
}
