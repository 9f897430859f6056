import { crc32, deflateRawSync } from 'node:zlib';
import { stringify } from 'yaml';
import { withoutMdxCode } from '../import/pages/mdx.js';
import { countTasks, type Item } from '../roadmap/item.js';
import { withoutPadding } from '../text/characters.js';
import type { NamedItem, ZipEntry } from './markdown-zip.js';

/** More blank space than this around a description would make the frontmatter too long to import. */
const MAX_NOTED_SPACE = 10_000;

export function encodeZipEntries(items: NamedItem[]): ZipEntry[] {
  return items.map(({ name, item }) => {
    const bytes = Buffer.from(toMarkdown(item, name));
    // The copy drops the rest of zlib's buffer, which would be sent between threads with it.
    const deflated = new Uint8Array(deflateRawSync(bytes));
    return { filename: `roadmaps/${name}.md`, size: bytes.length, crc: crc32(bytes), deflated };
  });
}

function toMarkdown(item: Item, fileName: string): string {
  const { slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks } = item;
  const body = withoutPadding(description);
  const bodyStart = description.indexOf(body);
  const isVerbatim =
    description.length - body.length > MAX_NOTED_SPACE || withoutMdxCode(body, false) !== body;
  const frontmatter = {
    title,
    slug: slug === fileName ? undefined : slug,
    status,
    sourceStatus: sourceStatus === status ? undefined : sourceStatus,
    date: date ?? undefined,
    priority: priority ?? undefined,
    phase: phase ?? undefined,
    tags: tags.length > 0 ? tags : undefined,
    private: item.private || undefined,
    importedVotes: item.importedVotes ?? undefined,
    tasks:
      tasks.total > countTasks(description).total
        ? { total: tasks.total, completed: tasks.completed }
        : undefined,
    ...(isVerbatim
      ? { verbatim: true }
      : {
          spaceBefore: description.slice(0, bodyStart) || undefined,
          spaceAfter: description.slice(bodyStart + body.length) || undefined,
        }),
  };
  const yaml = stringify(frontmatter, {
    lineWidth: 0,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    defaultKeyType: 'PLAIN',
    defaultStringType: 'QUOTE_DOUBLE',
  });
  return `---\n${yaml}---\n${isVerbatim ? description : body && `\n${body}\n`}`;
}
