import { readFile } from 'node:fs/promises';
import { toReplyItem } from '../format/export/reply.js';
import { collectCandidates } from '../format/import/collect.js';
import { identityOf } from '../format/import/identity.js';
import { matchItems } from '../format/import/match.js';
import { readUpload } from '../format/import/read-upload.js';
import { newSurvey } from '../format/import/survey.js';
import { newImportFindings } from '../format/import/import-findings.js';
import type { StatusMap } from '../format/roadmap/item.js';
import { toStatusWords } from '../format/roadmap/vocabulary.js';
import { filesBelow, filesIn } from '../platform/page-files.js';

/** Reads a folder by the rules of an import, so that it gives the same items as `copper push` does. */
export async function readFolder({
  folder,
  recursive,
  statusMap = {},
}: {
  folder: string;
  recursive?: boolean;
  statusMap?: StatusMap;
}) {
  const parts = [];
  for (const { path, name } of await (recursive ? filesBelow(folder) : filesIn(folder)))
    parts.push({ name, bytes: await readFile(path), isExport: false, offset: 0 });

  const findings = newImportFindings();
  const survey = newSurvey();
  const candidates = await collectCandidates(parts, { columns: {} }, findings, survey);
  const matches = matchItems(candidates.map(identityOf), []);
  const { entries, items } = readUpload(
    candidates.map((candidate, index) => ({ ...candidate, match: matches[index] ?? { slug: null } })),
    // Serving a folder is the choice to publish it, also where its pages come from Notion.
    { statusWords: toStatusWords(statusMap), privateFolders: survey.privateFolders, publish: true },
  );
  const warnings = findings
    .list()
    .flatMap(({ severity, code, path, message }) =>
      severity === 'notice' ? [] : [{ severity, code, path, message }],
    );
  const readSlugs = new Set<string | null>(items.map(({ slug }) => slug));
  const unreadable = entries.filter(({ slug }) => !readSlugs.has(slug));
  for (const { path, slug } of unreadable) {
    // Its item is known by the file's name, unless its frontmatter may give another slug.
    const text = parts.find(({ name }) => name === path)?.bytes.toString() ?? '';
    if (slug === null || /slug["']?\s*[:=]/i.test(text))
      throw new Error(`${path} cannot be read, and so it is not known which item it is.`);
  }

  // Copper removes an item that is left out. One whose description is not text is kept as it was, and reported.
  const kept = unreadable.map(({ slug }) => ({ slug, description: { error: 'The file cannot be read.' } }));
  return { items: [...items.map(toReplyItem), ...kept], warnings };
}
