import type { Location } from './findings/findings.js';
import { type Fields, isBlank } from './text/json.js';

export const MODULE_NAMES = ['roadmaps', 'blog'] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

export type ModuleReading<Content> =
  | { state: 'absent' }
  | { state: 'invalid' }
  | { state: 'read'; content: Content; imported: number; skipped: number };

export function invalidModule(place: Location, reason: string): { state: 'invalid' } {
  const fix = place.module === 'blog' ? 'Send an object whose totalArticles is a whole number.' : undefined;
  place.report('module_invalid', { reason, fix });
  return { state: 'invalid' };
}

/** An endpoint that catches its own failure often sends an empty list beside the error. */
export function reportsAnError(fields: Fields): boolean {
  const error = fields.get('error');
  return (!isBlank(error) && error !== false && error !== 0) || fields.get('success') === false;
}
