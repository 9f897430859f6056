import { decodeFile } from '../../format/import/file-text.js';
import { UnreadableFile } from '../../format/import/sources.js';
import { newImportFindings } from '../../format/import/import-findings.js';
import { KIB } from '../../format/limits.js';
import { type PeopleFile, readPeopleCsv } from '../../format/people/people-csv.js';
import { SECOND } from '../../platform/clock.js';
import { asBuffer, defineTask } from '../../platform/workers/task.js';

export const READ_PEOPLE = defineTask({
  module: import.meta.url,
  name: 'read-people',
  inlineBytes: 4 * KIB,
  deadlineMs: 60 * SECOND,
  run({
    bytes,
    encoding,
    idColumn,
  }: {
    bytes: Uint8Array;
    encoding?: string;
    idColumn?: string;
  }): PeopleFile | { fault: string } {
    const findings = newImportFindings();
    try {
      const file = readPeopleCsv(
        decodeFile(
          { bytes: asBuffer(bytes), isExport: false },
          encoding,
          findings.at('roadmaps', '', 'file'),
        ),
        idColumn,
      );
      const aboutEncoding = findings.capped().warnings.map(({ message }) => ({ row: null, message }));
      return { ...file, warnings: [...aboutEncoding, ...file.warnings] };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { fault: `The file cannot be read: ${error.message}. ${error.fix}` };
    }
  },
});
