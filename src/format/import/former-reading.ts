// What version 0.1.0 made of the files that are now read differently. A file that it imported must find its items again.
import { findFirstHeading } from '../markdown/outline.js';
import { foldWord } from '../text/characters.js';
import { slugify } from '../values/slug.js';
import type { Columns } from './columns.js';
import type { Clues } from './sources.js';

/** The `importSource` of the items that it imported. Their `importKey` is the title that it gave them. */
export const FORMER_SOURCE = '0.1.0';

const TITLE_COLUMNS = ['title', 'name', 'feature', 'item', 'summary'];

/** It preferred `Name` to `Feature`, and knew no tool's own column. */
export function formerReadingOfRow(header: string[], columns: Columns): (cells: string[]) => Clues['former'] {
  const names = header.map((name) => foldWord(name.slice(0, 100)).replace(/^#|[*:]$/g, ''));
  const position = TITLE_COLUMNS.map((name) => names.indexOf(name)).find((found) => found !== -1);
  if (position === undefined || position === columns.get('title')?.[0]) return () => undefined;
  return (cells) => {
    const title = cells[position]?.trim();
    return title ? { slug: slugify(title), title } : undefined;
  };
}

/** It took the file's name for the slug, even `index`. */
export const formerSlugOf = (path: string): string =>
  path
    .replace(/^.*[/\\]/s, '')
    .replace(/\.[^.]*$/, '')
    .normalize('NFC');

/** It knew only YAML frontmatter, and took any other for text. */
export function formerReadingOfPage(path: string, text: string, yamlTitle?: string | null): Clues['former'] {
  const slug = formerSlugOf(path);
  return { slug, title: yamlTitle || (findFirstHeading(text) ?? slug) };
}
