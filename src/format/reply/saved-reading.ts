import { Findings, type SavedLocation, type WarningList } from '../findings/findings.js';
import type { ModuleReading } from '../module-reading.js';
import type { Roadmap } from '../roadmap/read-roadmap.js';
import type { Reading } from './read-reply.js';

/** A `Reading` as plain data, which can be sent to another thread. */
export interface SavedReading extends Pick<Reading, 'blog'> {
  roadmaps: ModuleReading<Omit<Roadmap, 'places'> & { places: Array<[string, SavedLocation]> }>;
  findings: WarningList;
}

export function saveReading({ roadmaps, blog, findings }: Reading): SavedReading {
  const rest = { blog, findings: findings.save() };
  if (roadmaps.state !== 'read') return { ...rest, roadmaps };
  const places = [...roadmaps.content.places].map(([slug, place]): [string, SavedLocation] => [
    slug,
    place.save(),
  ]);
  return { ...rest, roadmaps: { ...roadmaps, content: { ...roadmaps.content, places } } };
}

export function restoreReading({ roadmaps, blog, findings: saved }: SavedReading): Reading {
  const findings = new Findings().merge(saved);
  if (roadmaps.state !== 'read') return { roadmaps, blog, findings };
  const places = new Map(roadmaps.content.places.map(([slug, place]) => [slug, findings.restore(place)]));
  return { roadmaps: { ...roadmaps, content: { ...roadmaps.content, places } }, blog, findings };
}
