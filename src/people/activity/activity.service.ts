import { Injectable, StreamableFile } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { DownloadService } from '../../platform/http/download.service.js';
import type { Page, PageQuery } from '../../platform/http/pagination.js';
import type { Person } from '../person.js';
import type { ActivityDto } from './activity.dto.js';
import { type ActivitySource, listActivity } from './activity.store.js';
import { Permission, callerAllows } from '../../platform/access/permissions.js';
import { TeamScope } from '../../platform/access/scope.js';

const ROWS_AT_ONCE = 100;

/** A caller on the team's side, or the person themselves. */
type Viewer = TeamScope | 'self';

/** Gives, a batch at a time, records that are too many for the list of a person's activity. */
type ExportedList = (tx: Tx, person: Person, scope: TeamScope) => AsyncIterable<object[]>;

/** Lists all that a person did. Each feature registers its own tables. */
@Injectable()
export class ActivityService {
  private readonly sources: ActivitySource[] = [];
  private readonly exportedLists = new Map<string, { permission: Permission; read: ExportedList }>();

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly downloads: DownloadService,
  ) {
    this.registerExport('formerIdentifiers', 'people:read', async function* (tx, { id }) {
      yield await tx.formerIdentifier.findMany({
        where: { personId: id },
        select: { type: true, value: true, endedAt: true },
      });
    });
  }

  register(...sources: ActivitySource[]): void {
    this.sources.push(...sources);
  }

  /** Adds a list to the team's export of a person. What people export themselves does not have it. */
  registerExport(name: string, permission: Permission, read: ExportedList): void {
    this.exportedLists.set(name, { permission, read });
  }

  list(
    personId: string,
    { cursor, limit }: PageQuery,
    viewer: Viewer,
    db: Tx = this.db,
  ): Promise<Page<ActivityDto>> {
    const sources =
      viewer === 'self'
        ? this.sources.map((source) => ({
            ...source,
            where: `${source.where ?? 'TRUE'} AND ${source.whereOwn ?? 'TRUE'}`,
            columns: { ...source.columns, ...source.ownColumns },
          }))
        : this.sources.filter(({ permission }) => callerAllows(viewer, permission));
    return listActivity(db, sources, personId, { cursor, limit });
  }

  /** One JSON document with `profile`, and all of the person's activity as `present` gives it. */
  async export(
    person: Person,
    profile: object,
    viewer: Viewer,
    present: (activity: ActivityDto) => object = (activity) => activity,
  ): Promise<StreamableFile> {
    const stream = await this.downloads.stream(person.teamId, (tx) =>
      this.pieces(tx, person, profile, viewer, present),
    );
    return new StreamableFile(stream, {
      type: 'application/json; charset=utf-8',
      disposition: `attachment; filename="person-${person.id}.json"`,
    });
  }

  private async *pieces(
    tx: Tx,
    person: Person,
    profile: object,
    viewer: Viewer,
    present: (activity: ActivityDto) => object,
  ): AsyncGenerator<Buffer> {
    const needed = [...this.sources, ...this.exportedLists.values()].map(({ permission }) => permission);
    const missingScopes =
      viewer === 'self' ? undefined : [...new Set(needed)].filter((each) => !callerAllows(viewer, each));
    const head = {
      format: 'copper-person-export',
      version: 1,
      exportedAt: this.clock.now(),
      missingScopes,
      person: profile,
    };
    yield Buffer.from(`${JSON.stringify(head).slice(0, -1)},\n"activity":[`);
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await this.list(person.id, { cursor, limit: ROWS_AT_ONCE }, viewer, tx);
      yield Buffer.from(
        (cursor ? ',' : '') + page.data.map((activity) => `\n${JSON.stringify(present(activity))}`).join(','),
      );
      cursor = page.nextCursor;
    }
    for (const [name, { permission, read }] of this.exportedLists) {
      if (viewer === 'self' || !callerAllows(viewer, permission)) continue;
      yield Buffer.from(`],\n"${name}":[`);
      let separator = '\n';
      for await (const records of read(tx, person, viewer)) {
        if (records.length === 0) continue;
        yield Buffer.from(separator + records.map((record) => JSON.stringify(record)).join(',\n'));
        separator = ',\n';
      }
    }
    yield Buffer.from(']}\n');
  }
}
