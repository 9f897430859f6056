import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { conflict } from '../../platform/http/problem.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';

/** Throws if something that is still to be sent names this template or topic, because it would then fail unseen. */
export async function checkUnused(
  db: Tx,
  site: SiteRef,
  what: 'template' | 'topic',
  key: string,
): Promise<void> {
  const where = siteKey(site);
  const select = { name: true };
  const findUser = async () => {
    const schedule = await db.messageSchedule.findFirst({
      where: { ...where, message: { path: what === 'topic' ? ['to', 'topic'] : ['template'], equals: key } },
      select,
    });
    if (schedule) return `The recurring message "${schedule.name}"`;
    const ofSequence =
      what === 'topic'
        ? { trigger: 'topic' as const, triggerValue: key }
        : { steps: { array_contains: [{ template: key }] } };
    const sequence = await db.sequence.findFirst({ where: { ...where, ...ofSequence }, select });
    if (sequence) return `The sequence "${sequence.name}"`;
    if (what === 'topic') {
      const message = await db.message.findFirst({
        where: { ...where, expandAt: { not: null }, audience: { path: ['topic'], equals: key } },
        select,
      });
      return message && `The message "${message.name}"`;
    }
    const { welcome, goodbye } = await loadMessagingSettings(db, site);
    return welcome?.template === key
      ? 'The welcome message'
      : goodbye?.template === key && 'The goodbye message';
  };
  const user = await findUser();
  if (user) throw conflict('in_use', `${user} uses this ${what}. Change that first.`);
}
