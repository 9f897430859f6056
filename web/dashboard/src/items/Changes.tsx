import { diffLines } from 'diff';
import { useMemo } from 'react';
import type { Schemas, Status } from '../api/client';
import { capitalized, STATUS_NAMES } from '../ui/format';

export type FieldChange = { field: string; from: unknown; to: unknown };

const CONTEXT_LINES = 2;
const MAX_LINES = 300;
const FIELD_NAMES: Record<string, string> = { sourceStatus: 'Status word', importedVotes: 'Imported votes' };

function shown(field: string, value: unknown): string {
  if (field === 'tasks' && value)
    return `${(value as Schemas['TasksDto']).completed} of ${(value as Schemas['TasksDto']).total}`;
  if (field === 'upstream' && value) {
    const { category, eta, url } = value as Schemas['UpstreamDto'];
    return [category, eta && `ETA ${eta}`, url].filter(Boolean).join(', ');
  }
  if (field === 'status' && value) return STATUS_NAMES[value as Status];
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const text = Array.isArray(value)
    ? value.join(', ')
    : typeof value === 'string' || typeof value === 'number'
      ? String(value)
      : '';
  return text || 'none';
}

export function Changes({ changes }: { changes: FieldChange[] }) {
  const movesStatus = changes.some(({ field }) => field === 'status');
  return changes.map(({ field, from, to }) => {
    if (field === 'description') return <TextDiff key={field} from={from as string} to={to as string} />;
    if (field === 'sourceStatus' && movesStatus) return null;
    return (
      <p key={field}>
        <span className="muted">{FIELD_NAMES[field] ?? capitalized(field)}</span>{' '}
        <del>{shown(field, from)}</del> → <ins>{shown(field, to)}</ins>
      </p>
    );
  });
}

function TextDiff({ from, to }: { from: string; to: string }) {
  // Two long and unrelated texts take quadratic time, and then one simply replaces the other.
  const parts = useMemo(
    () =>
      diffLines(`${from}\n`, `${to}\n`, { timeout: 200 }) ?? [
        { value: from, added: false, removed: true },
        { value: to, added: true, removed: false },
      ],
    [from, to],
  );
  return (
    <pre className="diff" tabIndex={0}>
      {parts.slice(0, MAX_LINES).map(({ value, added, removed }, index) => {
        const lines = value.replace(/\n$/, '').split('\n');
        const kept = added || removed ? MAX_LINES : CONTEXT_LINES;
        const visible =
          lines.length > 2 * kept + 1 ? [...lines.slice(0, kept), '…', ...lines.slice(-kept)] : lines;
        const [Tag, mark] = added
          ? (['ins', '+'] as const)
          : removed
            ? (['del', '−'] as const)
            : (['span', ' '] as const);
        return <Tag key={index}>{visible.map((line) => `${mark} ${line}`).join('\n')}</Tag>;
      })}
      {parts.length > MAX_LINES && '…'}
    </pre>
  );
}
