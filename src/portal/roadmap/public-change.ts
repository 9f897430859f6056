import type { Status } from '../../format/roadmap/item.js';
import { Output } from '../../platform/http/output.js';
import type { FieldChange } from '../../roadmap/items/item-change.js';
import type { PublicItem } from '../core/visible-items.service.js';
import { toPublicStatus } from './public-filters.js';

/** The fields whose changes are public, under their public names. */
export const PUBLIC_FIELDS: Partial<Record<FieldChange['field'], { column: string; words: string }>> = {
  title: { column: 'feature_name', words: 'title' },
  status: { column: 'feature_status', words: 'status' },
  date: { column: 'target_date', words: 'date' },
  priority: { column: 'priority', words: 'priority' },
  phase: { column: 'milestone_number', words: 'milestone' },
  tags: { column: 'tags', words: 'tags' },
  tasks: { column: 'tasks', words: 'tasks' },
  description: { column: 'description', words: 'description' },
};

export const STATUS_WORDS: Record<string, string> = {
  proposed: 'Proposed',
  in_progress: 'In progress',
  completed: 'Completed',
  paused: 'Paused',
};

/**
 * A change as the public sees it. It names the changed fields without their old values, which may have been removed
 * on purpose.
 */
export interface PublicChange {
  id: string;
  item: PublicItem;
  kind: 'added' | 'updated';
  fields: Array<FieldChange['field']>;
  /** The status after the change. */
  status: Status;
  createdAt: Date;
}

export function describeChange({
  kind,
  fields,
  status,
}: Pick<PublicChange, 'kind' | 'fields' | 'status'>): string {
  const statusName = STATUS_WORDS[toPublicStatus(status)] ?? status;
  if (kind === 'added') return `Added as ${statusName}`;
  const others = fields
    .filter((field) => field !== 'status')
    .flatMap((field) => PUBLIC_FIELDS[field]?.words ?? []);
  const changed = `the ${new Intl.ListFormat('en').format(others)}`;
  if (!fields.includes('status')) return `Changed ${changed}`;
  return others.length > 0 ? `Moved to ${statusName}, and changed ${changed}` : `Moved to ${statusName}`;
}

export class PublicChangeDto {
  @Output.id() id!: string;
  @Output.oneOf(['added', 'updated']) kind!: string;
  @Output.text({ isArray: true }) changed_columns!: string[];
  @Output.text({ description: 'The status after the change.' }) feature_status!: string;
  @Output.text({ description: 'The change in words.' }) summary!: string;
  @Output.instant() last_modified!: Date;
}

export const toPublicChangeDto = (change: PublicChange): PublicChangeDto => ({
  id: change.id,
  kind: change.kind,
  changed_columns: change.fields.flatMap((field) => PUBLIC_FIELDS[field]?.column ?? []),
  feature_status: toPublicStatus(change.status),
  summary: describeChange(change),
  last_modified: change.createdAt,
});
