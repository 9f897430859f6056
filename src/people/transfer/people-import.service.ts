import { Injectable } from '@nestjs/common';
import { inMebibytes, LIMITS } from '../../format/limits.js';
import type { PeopleFile, PersonRow } from '../../format/people/people-csv.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import type { FilesQuery } from '../../platform/http/files-query.js';
import { readOneFile } from '../../platform/http/one-file.js';
import { invalidField, tooLarge } from '../../platform/http/problem.js';
import type { ReceiveFiles } from '../../platform/http/uploads.js';
import { TransferLimiter } from '../../platform/limits/transfer-limiter.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { lockByIdentifiers, lockPeople, savePeople } from '../people.store.js';
import { addedTagsOf, PeopleTagged } from '../person.js';
import type { PeopleImportDto } from './people-import.dto.js';
import { READ_PEOPLE } from './people-import.tasks.js';
import { PeoplePlanner, type PlannedRow } from './plan-people.js';
import { rememberFormerIdentifiers } from '../former-identifiers.js';
import { PersonSessionsService } from '../identity/person-sessions.service.js';

const ROWS_PER_TRANSACTION = 200;
const MAX_WARNINGS = 200;

const fileTooLarge = () =>
  tooLarge(`A file of people may hold at most ${inMebibytes(LIMITS.bytes)}. Import it in parts.`);

@Injectable()
export class PeopleImportService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly workers: WorkerPool,
    private readonly limiter: TransferLimiter,
    private readonly sessions: PersonSessionsService,
  ) {}

  /**
   * Rows are written in batches that each commit, so that the site's visitors never wait for the whole file. An import
   * that was interrupted is finished by sending the file again.
   */
  async import(
    scope: SiteScope,
    receiveFiles: ReceiveFiles,
    { dryRun = false, encoding }: FilesQuery,
  ): Promise<PeopleImportDto> {
    const release = await this.limiter.admit(scope.teamId);
    try {
      const { people, skipped, warnings } = await this.read(scope, receiveFiles, encoding);
      const counts = { created: 0, updated: 0, unchanged: 0 };
      const planner = new PeoplePlanner(this.clock.now());
      // Written first, so that an interrupted import is in the log too.
      if (!dryRun)
        await this.events.publish(
          this.db,
          new AuditEvent(scope, 'people.imported', scope.siteId, { rows: people.length }),
        );
      for (const batch of inBatches(people, { count: ROWS_PER_TRANSACTION })) {
        for (const row of await this.importBatch(scope, batch, planner, dryRun)) {
          if (row.outcome === 'skipped') skipped.push(row.problem);
          else counts[row.outcome] += 1;
        }
      }
      const problems = [...warnings, ...skipped.sort((a, b) => Number(a.row) - Number(b.row))];
      return {
        dryRun,
        ...counts,
        skipped: skipped.length,
        warnings: problems.slice(0, MAX_WARNINGS),
        omittedWarnings: Math.max(0, problems.length - MAX_WARNINGS),
      };
    } finally {
      release();
    }
  }

  private read({ teamId }: SiteScope, receiveFiles: ReceiveFiles, encoding?: string): Promise<PeopleFile> {
    return readOneFile(receiveFiles, { maxBytes: LIMITS.bytes, tooManyBytes: fileTooLarge }, async (file) => {
      const result = await this.workers.run(
        READ_PEOPLE,
        { bytes: await file.read(0, file.size), encoding },
        { teamId, bytes: file.size },
      );
      if ('fault' in result) throw invalidField('files', result.fault);
      return result;
    });
  }

  private importBatch(
    site: SiteRef,
    rows: PersonRow[],
    planner: PeoplePlanner,
    dryRun: boolean,
  ): Promise<PlannedRow[]> {
    return this.db.teamTransaction(site, async (tx) => {
      await lockPeople(tx, site);
      const stored = await lockByIdentifiers(
        tx,
        site,
        rows.flatMap(({ externalId }) => externalId ?? []),
        rows.flatMap(({ email }) => email ?? []),
      );
      const plan = planner.plan(rows, stored);
      const changes = plan.flatMap((row) =>
        row.outcome === 'created' || row.outcome === 'updated' ? [row] : [],
      );
      if (dryRun || changes.length === 0) return plan;
      await savePeople(
        tx,
        site,
        changes.map(({ person }) => person),
        this.clock.now(),
      );
      const storedById = new Map(stored.map((person) => [person.id, person]));
      const tagged = changes.map(({ person }) => addedTagsOf(storedById.get(person.id), person));
      await this.events.publish(tx, new PeopleTagged(site, tagged));
      await rememberFormerIdentifiers(
        tx,
        site.teamId,
        changes.map(({ person }) => ({ before: storedById.get(person.id) ?? person, after: person })),
        this.clock.now(),
      );
      const personIds = changes.flatMap(({ person, losesAddress }) => (losesAddress ? [person.id] : []));
      await this.sessions.revoke(tx, site, { personIds, method: 'email' });
      return plan;
    });
  }
}
