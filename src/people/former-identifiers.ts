import { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { escapeLike, toSearchText } from '../platform/database/folded-text.js';
import { siteKey } from '../platform/database/sql.js';

type Identified = Pick<Row.Person, 'id' | 'email' | 'externalId'>;

/** Records what `after` is no longer known by. In a merge, `before` is the person who goes. */
export async function rememberFormerIdentifiers(
  tx: Tx,
  teamId: string,
  changes: Array<{ before: Identified & Pick<Row.Person, 'emailVerifiedAt'>; after: Identified }>,
  endedAt: Date,
): Promise<void> {
  const types = { id: 'person_id', email: 'email', externalId: 'external_id' } as const;
  const rows = changes.flatMap(({ before, after }) =>
    (Object.keys(types) as Array<keyof Identified>).flatMap((field) => {
      const value = before[field];
      return value !== null && value !== after[field]
        ? [
            {
              personId: after.id,
              type: types[field],
              value,
              unproved: field === 'email' && !before.emailVerifiedAt,
            },
          ]
        : [];
    }),
  );
  if (rows.length === 0) return;
  // A site's tokens may switch between two addresses again and again.
  await tx.formerIdentifier.deleteMany({ where: { teamId, OR: rows } });
  await tx.formerIdentifier.createMany({ data: rows.map((row) => ({ ...row, teamId, endedAt })) });
}

export interface UsedAddress {
  email: string;
  /** Set for an earlier address that another person has now, or that was never proved. Only what was sent before then is this person's. */
  until?: Date;
}

/** All that a person is or was known by. */
export interface KnownIdentifiers {
  personIds: string[];
  externalIds: string[];
  addresses: UsedAddress[];
}

export async function loadKnownIdentifiers(db: Tx, person: Identified & SiteRef): Promise<KnownIdentifiers> {
  const former = await db.formerIdentifier.findMany({ where: { personId: person.id } });
  const valuesOf = (type: Row.FormerIdentifier['type']) =>
    former.flatMap((row) => (row.type === type ? [row.value] : []));
  const others = await db.person.findMany({
    where: {
      ...siteKey(person),
      id: { not: person.id },
      OR: [{ email: { in: valuesOf('email') } }, { externalId: { in: valuesOf('external_id') } }],
    },
    select: { email: true, externalId: true },
  });
  const formerAddresses = former
    .filter(({ type, value }) => type === 'email' && value !== person.email)
    .map(({ value, unproved, endedAt }) => ({
      email: value,
      until: unproved || others.some(({ email }) => email === value) ? endedAt : undefined,
    }));
  const formerIds = valuesOf('external_id').filter(
    (value) => !others.some(({ externalId }) => externalId === value),
  );
  return {
    personIds: [person.id, ...valuesOf('person_id')],
    externalIds: [...new Set([...(person.externalId ? [person.externalId] : []), ...formerIds])],
    addresses: [...(person.email ? [{ email: person.email }] : []), ...formerAddresses],
  };
}

/** Prisma's `where` for the rows whose search text has this address, from the time in which it was the person's. */
export const mentioning = ({ email, until }: UsedAddress) => ({
  searchText: { contains: escapeLike(toSearchText(email)) },
  createdAt: { lte: until },
});
