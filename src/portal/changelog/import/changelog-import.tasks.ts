import type { WarningList } from '../../../format/findings/findings.js';
import { decodeFile } from '../../../format/import/file-text.js';
import type { Release } from '../../../format/import/keep-a-changelog.js';
import { UnreadableFile } from '../../../format/import/sources.js';
import { newImportFindings } from '../../../format/import/import-findings.js';
import { KIB } from '../../../format/limits.js';
import { withUnixLineEnds } from '../../../format/text/characters.js';
import { SECOND } from '../../../platform/clock.js';
import { asBuffer, defineTask } from '../../../platform/workers/task.js';

export interface ChangelogReading {
  /** `null` if the file cannot be read. */
  releases: Release[] | null;
  findings: WarningList;
}

export const READ_CHANGELOG = defineTask({
  module: import.meta.url,
  name: 'read-changelog',
  inlineBytes: 4 * KIB,
  deadlineMs: 30 * SECOND,
  async run({
    name,
    bytes,
    encoding,
  }: {
    name: string;
    bytes: Uint8Array;
    encoding?: string;
  }): Promise<ChangelogReading> {
    // The parsers of frontmatter are loaded on first use, which keeps an idle server small.
    const { readChangelog } = await import('../../../format/import/keep-a-changelog.js');
    const findings = newImportFindings();
    const file = findings.at('roadmaps', `${name}:`, 'file');
    try {
      const text = decodeFile({ bytes: asBuffer(bytes), isExport: false }, encoding, file);
      return { releases: readChangelog(withUnixLineEnds(text), file), findings: findings.save() };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      file.report('file_unreadable', { reason: error.message, fix: error.fix });
      return { releases: null, findings: findings.save() };
    }
  },
});
