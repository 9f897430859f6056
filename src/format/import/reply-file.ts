import { ReadFailure } from '../failure.js';
import type { Findings } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { openEnvelope } from '../reply/open-envelope.js';
import { parseBody } from '../reply/parse-body.js';
import { findEntries } from '../roadmap/read-roadmap.js';
import { redactorFor } from '../text/redaction.js';
import { type Candidate, type FilePart, UnreadableFile } from './sources.js';

/** The roadmap of a saved Copper reply. Its blog is not imported: blog figures come only from syncs. */
export function readReplyFile({ name, bytes, offset }: FilePart, findings: Findings): Candidate[] {
  try {
    const file = findings.at('envelope', `${name}:`, 'file');
    const { modules, roadmapsPath } = openEnvelope(
      parseBody({ bytes, maxBytes: Infinity }, redactorFor(null), file),
      file,
    );
    const module = findings.at('roadmaps', `${name}: ${roadmapsPath}`.trimEnd(), 'file');
    const list = findEntries(modules.roadmaps, module);
    if (list.state === 'absent') throw new UnreadableFile('it has no roadmaps module');
    if (list.state === 'invalid') return [{ place: module, entry: undefined }];
    // Reading one entry beyond a site's limit is enough to have the upload refused.
    return list.entries
      .slice(0, LIMITS.items + 1)
      .map((entry, index) => ({ place: list.place.entry(offset + index), entry }));
  } catch (error) {
    if (error instanceof ReadFailure) throw new UnreadableFile('it is not a Copper reply', error.message);
    throw error;
  }
}
