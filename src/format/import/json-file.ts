import { ReadFailure } from '../failure.js';
import type { Findings, Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { openEnvelope } from '../reply/open-envelope.js';
import { parseJson, withStorableStrings } from '../reply/parse-body.js';
import { findEntries } from '../roadmap/read-roadmap.js';
import { isObject } from '../text/json.js';
import { redactorFor } from '../text/redaction.js';
import { decodeFile } from './file-text.js';
import { type Candidate, type FilePart, UnreadableFile } from './sources.js';
import { jsonToTable } from './tables/json-table.js';
import { readTable, type TableContext } from './tables/table-file.js';

/** Reads a tool's JSON, any list of objects, or a saved Copper reply. */
export function readJsonFile(part: FilePart, findings: Findings, context: TableContext): Candidate[] {
  const envelope = findings.at('envelope', `${part.name}:`, 'file');
  const text = decodeFile(part, context.options.encoding, envelope);
  const document = orUnreadable('it is not valid JSON, or is nested too deeply', () =>
    withStorableStrings(parseJson(text.trim()), redactorFor(null), envelope),
  );
  const table = jsonToTable(document);
  if (!table)
    return orUnreadable('it is neither a list of items nor a Copper reply', () =>
      readReply(document, part, findings, envelope),
    );

  const total = isObject(document) ? document.totalCount : undefined;
  if (typeof total === 'number' && total > table.rows.length) {
    context.file.report('export_incomplete', {
      reason: `${withCommas(table.rows.length)} of ${withCommas(total)}`,
    });
    context.survey.mayLackItems = true;
  }
  return readTable(table, context);
}

/** A reply's blog is not imported: blog figures come only from syncs. */
function readReply(
  document: unknown,
  { name, offset }: FilePart,
  findings: Findings,
  envelope: Location,
): Candidate[] {
  const { modules, roadmapsPath } = openEnvelope(document, envelope);
  const module = findings.at('roadmaps', `${name}: ${roadmapsPath}`.trimEnd(), 'file');
  const list = findEntries(modules.roadmaps, module);
  if (list.state === 'absent') throw new UnreadableFile('it has no roadmaps module');
  if (list.state === 'invalid') return [{ place: module, entry: undefined }];
  // Reading one entry beyond a site's limit is enough to have the upload refused.
  return list.entries
    .slice(0, LIMITS.items + 1)
    .map((entry, index) => ({ place: list.place.entry(offset + index), entry }));
}

function orUnreadable<Result>(reason: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof ReadFailure
      ? new UnreadableFile(reason, error.message.replace(/^The reply/, 'The file'))
      : error;
  }
}
