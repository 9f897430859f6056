import { type Item, summaryOf } from '../roadmap/item.js';

/** A Copper reply, which can be served as an endpoint as it is. */
export function toReply(items: Item[], site: string, now: Date): Buffer {
  const sent = items.map(
    ({ slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks }) => ({
      slug,
      title,
      status,
      sourceStatus,
      date,
      priority: priority ?? undefined,
      phase: phase ?? undefined,
      tags,
      description,
      summary: summaryOf(description),
      tasks,
    }),
  );
  return Buffer.from(
    `${JSON.stringify({ site, fetchedAt: now, version: 1, modules: { roadmaps: { items: sent } } })}\n`,
  );
}
