import { Badge, Stats } from '../ui/badges';
import { capitalized, number } from '../ui/format';

const TONES = {
  created: 'good',
  updated: 'info',
  unchanged: 'plain',
  skipped: 'bad',
  removed: 'warn',
} as const;
type Outcome = keyof typeof TONES;

const ORDER: Outcome[] = ['skipped', 'removed', 'updated', 'created', 'unchanged'];

interface Entry {
  outcome: Outcome;
  overwritten: string[];
  kept: string[];
}

/** Sorts a report's entries so that those that lose an edit come first. */
export const byAttention = (a: Entry, b: Entry): number =>
  Math.sign(b.overwritten.length) - Math.sign(a.overwritten.length) ||
  ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome) ||
  b.kept.length - a.kept.length;

export function OutcomeBadge({ outcome }: { outcome: Outcome }) {
  return <Badge tone={TONES[outcome]}>{capitalized(outcome)}</Badge>;
}

export function OutcomeCounts({ counts }: { counts: Partial<Record<Outcome, number>> }) {
  const figures = (Object.keys(TONES) as Outcome[]).flatMap((outcome) => {
    const count = counts[outcome];
    return count === undefined ? [] : [[capitalized(outcome), number(count)] as const];
  });
  return <Stats figures={Object.fromEntries(figures)} />;
}
