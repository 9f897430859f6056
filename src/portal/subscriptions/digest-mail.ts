import type { Translator } from '../../platform/i18n/translator.js';
import { bullet, toSingleLine } from '../../platform/mail/mail.js';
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
  t: Translator,
  { name, url }: PortalState,
  { entries, changes }: DigestContent,
  unsubscribeUrl: string,
): { subject: string; text: string } {
  const shipped = entries.map((entry) => bullet(entry.title, entry.summary, entry.url));
  const changed = onePerItem(changes).map((change) =>
    bullet(change.item.title, describeChange(t, change), change.item.url),
  );
  const sections = [
    section(t, t('digest.shipped'), shipped),
    section(t, t('digest.changed'), changed),
  ].filter(Boolean);
  return {
    subject: t('digest.subject', { name: toSingleLine(name) }),
    text: `${sections.join('\n\n\n')}\n\n\n${t('digest.roadmap')}: ${url}\n${t('unsubscribe.button')}: ${unsubscribeUrl}\n`,
  };
}

function section(t: Translator, heading: string, bullets: string[]): string {
  const more =
    bullets.length > MAX_PER_SECTION ? [t('mail.more', { count: bullets.length - MAX_PER_SECTION })] : [];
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
