import { Injectable, StreamableFile } from '@nestjs/common';
import { toCsvHeader, toCsvRows } from '../../format/export/csv.js';
import { PEOPLE_CSV_COLUMNS } from '../../format/people/people-csv.js';
import { escapeFormula } from '../../format/text/spreadsheet.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { DownloadService } from '../../platform/http/download.service.js';
import { ActivityService } from '../activity/activity.service.js';
import { listPeople, type PeopleFilters } from '../people.store.js';
import { toPersonDto } from '../person.dto.js';
import { getPerson, type Person } from '../person.js';

const ROWS_AT_ONCE = 200;

/** In the order of `PEOPLE_CSV_COLUMNS`. */
function toCells(person: Person): string[] {
  const { id, externalId, email, name, tags, blockedAt, properties, emailVerifiedAt, createdAt } = person;
  const tagsCell = tags.some((tag) => /^\[|[,;|\n]/.test(tag)) ? JSON.stringify(tags) : tags.join(', ');
  const cells = [
    id,
    externalId,
    email,
    name,
    tagsCell,
    blockedAt !== null,
    JSON.stringify(properties),
    emailVerifiedAt !== null,
    createdAt.toISOString(),
  ];
  return cells.map((cell) => escapeFormula(String(cell ?? '')));
}

@Injectable()
export class PeopleExportService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly downloads: DownloadService,
    private readonly activity: ActivityService,
  ) {}

  async exportList(scope: SiteScope, filters: PeopleFilters): Promise<StreamableFile> {
    await this.events.publish(this.db, new AuditEvent(scope, 'people.exported', scope.siteId));
    const stream = await this.downloads.stream(scope.teamId, async function* (tx) {
      yield toCsvHeader(PEOPLE_CSV_COLUMNS);
      let people = await listPeople(tx, scope, filters, ROWS_AT_ONCE);
      while (people.length > 0) {
        yield Buffer.from(toCsvRows(people.map(toCells)));
        people = await listPeople(tx, scope, filters, ROWS_AT_ONCE, people.at(-1)?.id);
      }
    });
    return new StreamableFile(stream, {
      type: 'text/csv; charset=utf-8',
      disposition: 'attachment; filename="people.csv"',
    });
  }

  async exportPerson(scope: SiteScope, id: string): Promise<StreamableFile> {
    const person = await getPerson(this.db, scope, id);
    await this.events.publish(this.db, new AuditEvent(scope, 'person.exported', id));
    return this.activity.export(person, toPersonDto(person), scope);
  }
}
