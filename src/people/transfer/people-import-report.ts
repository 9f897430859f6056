import type { PeopleFile } from '../../format/people/people-csv.js';
import { mergeRepeats, type RowProblem } from '../../format/people/row-problem.js';
import type { ImportedPersonDto, PeopleImportDto } from './people-import.dto.js';
import type { PlannedRow } from './plan-people.js';

const MAX_WARNINGS = 200;
const MAX_ENTRIES = 200;

/** Gathers what an import did, a row at a time. */
export class PeopleImportReport {
  private readonly counts = { created: 0, updated: 0, unchanged: 0, overwritten: 0, kept: 0 };
  private readonly entries: Record<'overwritten' | 'kept' | 'others', ImportedPersonDto[]> = {
    overwritten: [],
    kept: [],
    others: [],
  };
  private readonly skipped: RowProblem[];
  private readonly leftOut: RowProblem[] = [];

  constructor(private readonly file: PeopleFile) {
    this.skipped = [...file.skipped];
  }

  add(planned: PlannedRow): void {
    if (planned.outcome === 'skipped') return void this.skipped.push(planned.problem);
    const { row, outcome, person, overwritten, kept, warnings } = planned;
    this.counts[outcome] += 1;
    if (overwritten.length > 0) this.counts.overwritten += 1;
    if (kept.length > 0) this.counts.kept += 1;
    this.leftOut.push(...warnings.map((message) => ({ row, message })));

    const { externalId, email, name, tags } = person;
    const entries =
      this.entries[overwritten.length > 0 ? 'overwritten' : kept.length > 0 ? 'kept' : 'others'];
    if (entries.length < MAX_ENTRIES)
      entries.push({ row, outcome, externalId, email, name, tags, overwritten, kept });
  }

  toDto(dryRun: boolean): PeopleImportDto {
    const skipped = this.skipped.toSorted((a, b) => Number(a.row) - Number(b.row));
    const problems = [...this.file.warnings, ...mergeRepeats(this.leftOut), ...skipped];
    return {
      dryRun,
      ...this.counts,
      skipped: skipped.length,
      warnings: problems.slice(0, MAX_WARNINGS),
      omittedWarnings: Math.max(0, problems.length - MAX_WARNINGS),
      entries: Object.values(this.entries).flat().slice(0, MAX_ENTRIES),
    };
  }
}
