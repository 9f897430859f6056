import { encodeCsvRows } from '../../format/export/csv.js';
import type { NamedItem } from '../../format/export/markdown-zip.js';
import { encodeReplyItems } from '../../format/export/reply.js';
import { KIB } from '../../format/limits.js';
import { SECOND } from '../../platform/clock.js';
import { defineTask } from '../../platform/workers/task.js';

const EXPORT = { module: import.meta.url, inlineBytes: 8 * KIB, deadlineMs: 30 * SECOND };

export const WRITE_CSV = defineTask({ ...EXPORT, name: 'write-csv', run: encodeCsvRows });
export const WRITE_REPLY = defineTask({ ...EXPORT, name: 'write-reply', run: encodeReplyItems });
export const WRITE_ZIP = defineTask({
  ...EXPORT,
  name: 'write-zip',
  // The YAML library is loaded on first use, which keeps an idle server small.
  run: async (items: NamedItem[]) =>
    (await import('../../format/export/markdown-entries.js')).encodeZipEntries(items),
});
