import { type ReactNode, useEffect, useState } from 'react';
import type { Item, Site, Status } from '../api/client';
import { number, PRIORITY_NAMES, STATUS_NAMES } from './format';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

const HEALTHS: Record<Site['health'], [Tone, string]> = {
  healthy: ['good', 'Healthy'],
  warnings: ['warn', 'Has warnings'],
  failing: ['bad', 'Failing'],
  paused: ['plain', 'Paused'],
  manual: ['plain', 'Manual only'],
  pending: ['info', 'First sync…'],
};

export function HealthBadge({ site }: { site: Site }) {
  const [tone, label] = HEALTHS[site.health];
  return <Badge tone={tone}>{label}</Badge>;
}

/** Marks synced data that is being served although its site has stopped confirming it. */
export function StaleBadge({ of }: { of: { stale: boolean } | undefined }) {
  return of?.stale ? <Badge tone="warn">Stale</Badge> : null;
}

export function StatusLabel({ status }: { status: Status }) {
  return <span className={`status ${status}`}>{STATUS_NAMES[status]}</span>;
}

export function PriorityBadge({ priority }: Pick<Item, 'priority'>) {
  return (
    priority && (
      <Badge tone={priority === 'critical' ? 'bad' : priority === 'high' ? 'warn' : 'plain'}>
        {PRIORITY_NAMES[priority]}
      </Badge>
    )
  );
}

export function Progress({ done, total, of }: { done: number; total: number; of: string }) {
  if (total === 0) return null;
  return (
    <span className={done === total ? 'progress done' : 'progress'}>
      <progress value={done} max={total} aria-label={`${done} of ${total} ${of}`} />
      <span aria-hidden="true">
        {number(done)}/{number(total)}
      </span>
    </span>
  );
}

const RELATIVE = new Intl.RelativeTimeFormat('en', { style: 'short' });

function relative(ms: number): string {
  const minutes = Math.round(ms / 60_000);
  if (minutes === 0) return ms > 0 ? 'in a moment' : 'just now';
  if (Math.abs(minutes) < 90) return RELATIVE.format(minutes, 'minute');
  if (Math.abs(minutes) < 36 * 60) return RELATIVE.format(Math.round(minutes / 60), 'hour');
  const days = Math.round(minutes / 1440);
  if (Math.abs(days) < 60) return RELATIVE.format(days, 'day');
  return Math.abs(days) < 730
    ? RELATIVE.format(Math.round(days / 30.4), 'month')
    : RELATIVE.format(Math.round(days / 365), 'year');
}

export function Time({ at, otherwise = '—' }: { at: string | null; otherwise?: string }) {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 30_000);
    return () => clearInterval(timer);
  }, []);
  if (!at) return <span className="muted">{otherwise}</span>;
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {relative(Date.parse(at) - Date.now())}
    </time>
  );
}

export function Stats({ figures }: { figures: Record<string, ReactNode> }) {
  return (
    <dl className="stats">
      {Object.entries(figures).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function PrivateBadge({ item }: { item: { private: boolean | null } }) {
  return (
    item.private && (
      <>
        {' '}
        <Badge tone="info">Private</Badge>
      </>
    )
  );
}
