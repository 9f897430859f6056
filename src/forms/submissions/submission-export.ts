import { Injectable, StreamableFile } from '@nestjs/common';
import { toCsvHeader, toCsvRows } from '../../format/export/csv.js';
import { toStorableText } from '../../format/text/characters.js';
import { escapeFormula } from '../../format/text/spreadsheet.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { DownloadService } from '../../platform/http/download.service.js';
import { linesOf, storedFieldsOf, textOf } from '../fields.js';
import { findForm } from '../forms.service.js';
import type { SubmissionFilters, SubmissionRow } from './submission.dto.js';
import { pageOfSubmissions } from './submissions.service.js';

const ROWS_AT_ONCE = 200;
/** Anyone can send fields of any name. Those beyond this number share one column. */
const MAX_FIELD_COLUMNS = 200;

async function* batchesOf(
  tx: Tx,
  form: Row.Form,
  filters: SubmissionFilters,
): AsyncGenerator<SubmissionRow[]> {
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await pageOfSubmissions(tx, form, { ...filters, cursor, limit: ROWS_AT_ONCE });
    yield page.data;
    cursor = page.nextCursor;
  }
}

const toCell = (text: string) => escapeFormula(toStorableText(text));

@Injectable()
export class SubmissionExport {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly downloads: DownloadService,
  ) {}

  async toCsv(scope: SiteScope, formId: string, filters: SubmissionFilters): Promise<StreamableFile> {
    const form = await findForm(this.db, scope, formId);
    await this.events.publish(this.db, new AuditEvent(scope, 'form.exported', form.id));
    const stream = await this.downloads.stream(scope.teamId, async function* (tx) {
      const names = new Set<string>();
      let hasMore = false;
      for await (const rows of batchesOf(tx, form, filters))
        for (const [name] of rows.flatMap(storedFieldsOf)) {
          if (names.size < MAX_FIELD_COLUMNS) names.add(name);
          hasMore ||= !names.has(name);
        }

      yield toCsvHeader(
        ['Submission id', 'Submitted at', 'Page', ...names, ...(hasMore ? ['Other fields'] : [])].map(toCell),
      );
      function toCells(row: SubmissionRow): string[] {
        const fields = storedFieldsOf(row);
        const values = new Map(fields);
        const others = hasMore ? [linesOf(fields.filter(([name]) => !names.has(name))).join('\n')] : [];
        const own = [...names].map((name) => textOf(values.get(name) ?? ''));
        return [row.id, row.createdAt.toISOString(), row.pageUrl ?? '', ...own, ...others].map(toCell);
      }
      for await (const rows of batchesOf(tx, form, filters)) yield Buffer.from(toCsvRows(rows.map(toCells)));
    });
    return new StreamableFile(stream, {
      type: 'text/csv; charset=utf-8',
      disposition: 'attachment; filename="submissions.csv"',
    });
  }
}
