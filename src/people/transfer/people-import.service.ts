import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { inMebibytes, LIMITS } from '../../format/limits.js';
import type { PeopleFile, PersonRow } from '../../format/people/people-csv.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { readOneFile } from '../../platform/http/one-file.js';
import { invalidField, tooLarge } from '../../platform/http/problem.js';
import type { ReceiveFiles } from '../../platform/http/uploads.js';
import { TransferLimiter } from '../../platform/limits/transfer-limiter.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { lockByIdentifiers, lockPeople, saveImportedDigests, savePeople } from '../people.store.js';
import { addedTagsOf, PeopleTagged } from '../person.js';
import { PeopleImportReport } from './people-import-report.js';
import type { PeopleImportDto, PeopleImportQuery } from './people-import.dto.js';
import { READ_PEOPLE } from './people-import.tasks.js';
import { PeoplePlanner, type PlannedRow } from './plan-people.js';
import { rememberFormerIdentifiers } from '../former-identifiers.js';
import { PersonSessionsService } from '../identity/person-sessions.service.js';

const ROWS_PER_TRANSACTION = 200;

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
    query: PeopleImportQuery,
  ): Promise<PeopleImportDto> {
    const { dryRun = false, overwrite = false } = query;
    const release = await this.limiter.admit(scope.teamId);
    try {
      const file = await this.read(scope, receiveFiles, query);
      const report = new PeopleImportReport(file);
      const planner = new PeoplePlanner(this.clock.now(), overwrite);
      // Written first, so that an interrupted import is in the log too.
      if (!dryRun)
        await this.events.publish(
          this.db,
          new AuditEvent(scope, 'people.imported', scope.siteId, { rows: file.people.length }),
        );
      for (const batch of inBatches(file.people, { count: ROWS_PER_TRANSACTION }))
        for (const row of await this.importBatch(scope, batch, planner, dryRun)) report.add(row);
      return report.toDto(dryRun);
    } finally {
      release();
    }
  }

  private read(
    { teamId }: SiteScope,
    receiveFiles: ReceiveFiles,
    { encoding, idColumn }: PeopleImportQuery,
  ): Promise<PeopleFile> {
    return readOneFile(receiveFiles, { maxBytes: LIMITS.bytes, tooManyBytes: fileTooLarge }, async (file) => {
      const result = await this.workers.run(
        READ_PEOPLE,
        { bytes: await file.read(0, file.size), encoding, idColumn },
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
      const externalIds = rows.flatMap(({ externalId }) => externalId ?? []);
      const emails = rows.flatMap(({ email }) => email ?? []);
      const former = await tx.formerIdentifier.findMany({
        where: { teamId: site.teamId, value: { in: [...externalIds, ...emails] } },
        select: { personId: true, value: true },
      });
      const ids = former.map(({ personId }) => personId);
      const plan = planner.plan(
        rows,
        await lockByIdentifiers(tx, site, { ids, externalIds, emails }),
        former,
      );
      if (dryRun) return plan;

      const accepted = plan.filter((row) => row.outcome !== 'skipped');
      const withNewDigests = accepted.filter(
        ({ outcome, before, person }) =>
          outcome === 'unchanged' && !isDeepStrictEqual(before?.importedDigests, person.importedDigests),
      );
      await saveImportedDigests(
        tx,
        site,
        withNewDigests.map(({ person }) => person),
      );
      const changes = accepted.filter(({ outcome }) => outcome !== 'unchanged');
      if (changes.length === 0) return plan;
      await savePeople(
        tx,
        site,
        changes.map(({ person }) => person),
        this.clock.now(),
      );
      const tagged = changes.map(({ before, person }) => addedTagsOf(before, person));
      await this.events.publish(tx, new PeopleTagged(site, tagged));
      await rememberFormerIdentifiers(
        tx,
        site.teamId,
        changes.map(({ before, person }) => ({ before: before ?? person, after: person })),
        this.clock.now(),
      );
      const personIds = changes.flatMap(({ before, person }) =>
        before && before.email !== person.email ? [person.id] : [],
      );
      await this.sessions.revoke(tx, site, { personIds, method: 'email' });
      return plan;
    });
  }
}
