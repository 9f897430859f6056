import { toSingleLine } from '../../platform/mail/mail.js';
import type { EntrySummary } from '../changelog/public-entry.dto.js';
import type { PortalState } from '../core/portal-state.service.js';
import { describeChange, type PublicChange } from '../roadmap/public-change.js';

const MAX_PER_SECTION = 40;

export interface DigestContent {
  entries: EntrySummary[];
  /** Newest first. */
  changes: PublicChange[];
}

export function digestMail(
  { name, url }: PortalState,
  { entries, changes }: DigestContent,
  unsubscribeUrl: string,
): { subject: string; text: string } {
  const shipped = entries.map((entry) => bullet(entry.title, entry.summary, entry.url));
  const changed = onePerItem(changes).map((change) =>
    bullet(change.item.title, describeChange(change), change.item.url),
  );
  const sections = [section('Shipped', shipped), section('On the roadmap', changed)].filter(Boolean);
  return {
    subject: `This week at ${toSingleLine(name)}`,
    text: `${sections.join('\n\n\n')}\n\n\nThe whole roadmap: ${url}\nUnsubscribe: ${unsubscribeUrl}\n`,
  };
}

const bullet = (...lines: string[]) => `* ${lines.filter(Boolean).map(toSingleLine).join('\n  ')}`;

function section(heading: string, bullets: string[]): string {
  const more = bullets.length > MAX_PER_SECTION ? [`And ${bullets.length - MAX_PER_SECTION} more.`] : [];
  return bullets.length > 0 ? [heading, ...bullets.slice(0, MAX_PER_SECTION), ...more].join('\n\n') : '';
}

function onePerItem(changes: PublicChange[]): PublicChange[] {
  const merged = new Map<string, PublicChange>();
  for (const change of changes) {
    const newer = merged.get(change.item.id) ?? change;
    const kind = change.kind === 'added' ? change.kind : newer.kind;
    merged.set(change.item.id, { ...newer, kind, fields: [...new Set([...newer.fields, ...change.fields])] });
  }
  return [...merged.values()];
}
