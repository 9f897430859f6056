import { MODULE_NAMES, type ModuleName } from '../format/module-reading.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';

/** When each module was last imported, in ISO 8601. A module from which the site has no data is left out. */
export type ModuleTimes = Partial<Record<ModuleName, string>>;

export const moduleTimesOf = ({ modulesSyncedAt }: Pick<Row.Integration, 'modulesSyncedAt'>): ModuleTimes =>
  modulesSyncedAt as ModuleTimes;

/** A site that is connected again still has the data of its earlier integration, which is as old as its snapshots say. */
export async function findEarlierModuleTimes(tx: Tx, site: SiteRef): Promise<ModuleTimes> {
  const times: ModuleTimes = {};
  for (const name of MODULE_NAMES) {
    const snapshot = await tx.snapshot.findFirst({
      where: { ...siteKey(site), readableModules: { has: name } },
      orderBy: { number: 'desc' },
      select: { fetchedAt: true },
    });
    times[name] = snapshot?.fetchedAt.toISOString();
  }
  return times;
}
