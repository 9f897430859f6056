import { Permission } from '../../platform/access/permissions.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { pageByKey, SORT_VALUE, type SortKey } from '../../platform/database/keyset.js';
import { type Sql, sql } from '../../platform/database/sql.js';
import { mapPage, type Page, type PageQuery } from '../../platform/http/pagination.js';
import type { ActivityDto, ActivityType } from './activity.dto.js';

/** How one table lists what a person did. The values are SQL, and must never come from input. */
export interface ActivitySource {
  type: ActivityType;
  /** What the team needs to read it, besides `people:read`. */
  permission: Permission;
  /** What follows FROM. It must have exactly one column named `person_id`, unless `personColumn` says which. */
  from: string;
  personColumn?: string;
  where?: string;
  /** A further condition for what people see of themselves on the portal. */
  whereOwn?: string;
  /** Replaces columns in what people see of themselves. */
  ownColumns?: Partial<ActivitySource['columns']>;
  columns: { id: string } & Partial<Record<Exclude<keyof ActivityDto, 'type'>, string>>;
}

const COLUMN_TYPES = {
  title: 'text',
  text: 'text',
  details: 'jsonb',
  itemId: 'uuid',
  ideaId: 'uuid',
  feedbackId: 'uuid',
  createdAt: 'timestamptz',
} as const;

const SORTS = {
  time: {
    column: '"createdAt"',
    type: 'timestamptz',
    value: SORT_VALUE.instant,
    isNullable: true,
    valueOf: ({ createdAt }) => createdAt?.toISOString() ?? null,
  },
} satisfies Record<string, SortKey<ActivityDto>>;

function toSelect(
  { type, from, personColumn = 'person_id', where = 'TRUE', columns }: ActivitySource,
  personId: string,
): Sql {
  const others = Object.entries(COLUMN_TYPES).map(
    ([name, cast]) => `(${columns[name as keyof typeof COLUMN_TYPES] ?? 'NULL'})::${cast} AS "${name}"`,
  );
  return sql`
    SELECT ${Prisma.raw(`${columns.id} AS "subjectId", '${type}' AS type, ${others.join(', ')} FROM ${from}`)}
    WHERE ${Prisma.raw(personColumn)} = ${personId}::uuid AND ${Prisma.raw(where)}`;
}

/** Newest first. */
export async function listActivity(
  db: Tx,
  sources: ActivitySource[],
  personId: string,
  page: PageQuery,
): Promise<Page<ActivityDto>> {
  const all = Prisma.join(
    sources.map((source) => toSelect(source, personId)),
    ' UNION ALL ',
  );
  // An idea and its author's vote have the same id and time, so the position in the list also depends on the type.
  const rows = await pageByKey<'time', ActivityDto & { subjectId: string }>(
    SORTS,
    { ...page, sort: '-time' },
    (range, orderAndLimit) => db.$queryRaw`
    SELECT id, "subjectId", type, title, text, details, "itemId", "ideaId", "feedbackId", "createdAt"
    FROM (${all}) activity, LATERAL (SELECT md5(type || "subjectId")::uuid AS id) position
    WHERE ${range} ${orderAndLimit}`,
  );
  return mapPage(rows, ({ subjectId, ...row }) => ({ ...row, id: subjectId }));
}
