import { CopiesRedacted, CopiesWithdrawn } from '../../platform/copies/copies.service.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { filterChatLines, redactChatText } from './chat-message.js';

/** Deletes deliveries, sent or waiting. A chat message that also reports on others only loses those lines. */
export async function withdrawDeliveries(tx: Tx, withdrawn: CopiesWithdrawn): Promise<void> {
  const where = { ...withdrawn.where, siteId: withdrawn.owner.siteId };
  for (const row of await tx.webhookDelivery.findMany({
    where: { ...where, lineTies: { not: Prisma.DbNull } },
  })) {
    const before = row.lineTies as string[][];
    const lineTies = before.filter((ties) => !withdrawn.covers(ties));
    if (lineTies.length === 0) continue;
    const body = filterChatLines(row.body, (index) => !withdrawn.covers(before[index] ?? []));
    await tx.webhookDelivery.updateMany({
      where: { teamId: row.teamId, id: row.id },
      data: { body, lineTies, ties: [...new Set(lineTies.flat())] },
    });
  }
  await tx.webhookDelivery.deleteMany({ where });
}

export async function redactDeliveries(tx: Tx, redacted: CopiesRedacted): Promise<void> {
  const select = { teamId: true, id: true, body: true };
  for (const { body, ...where } of await tx.webhookDelivery.findMany({ where: redacted.where, select }))
    await tx.webhookDelivery.updateMany({
      where,
      data: { body: redactChatText(body, redacted.redact) ?? redacted.redactJson(body) },
    });
}
