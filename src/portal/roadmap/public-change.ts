import type { Status } from '../../format/roadmap/item.js';
import { Output } from '../../platform/http/output.js';
import type { MessageKey } from '../../platform/i18n/messages/en.js';
import type { Translator } from '../../platform/i18n/translator.js';
import type { FieldChange } from '../../roadmap/items/item-change.js';
import type { PublicItem } from '../core/visible-items.service.js';
import { toPublicStatus } from './public-filters.js';

/** The fields whose changes are public, under their public names. */
export const PUBLIC_FIELDS: Partial<Record<FieldChange['field'], { column: string; label: MessageKey }>> = {
  title: { column: 'feature_name', label: 'field.title' },
  status: { column: 'feature_status', label: 'field.status' },
  date: { column: 'target_date', label: 'field.date' },
  priority: { column: 'priority', label: 'field.priority' },
  phase: { column: 'milestone_number', label: 'field.milestone' },
  tags: { column: 'tags', label: 'field.tags' },
  tasks: { column: 'tasks', label: 'field.tasks' },
  description: { column: 'description', label: 'field.description' },
};

/** For the status of an item, in either spelling, or of an idea. */
export const statusName = (t: Translator, status: string): string =>
  t(`status.${status.replace('-', '_')}` as MessageKey);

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

export function describeChange(
  t: Translator,
  { kind, fields, ...change }: Pick<PublicChange, 'kind' | 'fields' | 'status'>,
): string {
  const status = statusName(t, change.status);
  if (kind === 'added') return t('change.added', { status });
  const others = fields.flatMap((field) => (field === 'status' ? [] : (PUBLIC_FIELDS[field]?.label ?? [])));
  const values = { status, fields: t.list(others.map((label) => t(label))) };
  if (!fields.includes('status')) return t('change.changed', values);
  return t(others.length > 0 ? 'change.movedAndChanged' : 'change.moved', values);
}

export class PublicChangeDto {
  @Output.id() id!: string;
  @Output.oneOf(['added', 'updated']) kind!: string;
  @Output.text({ isArray: true }) changed_columns!: string[];
  @Output.text({ description: 'The status after the change.' }) feature_status!: string;
  @Output.text({ description: 'The change in words.' }) summary!: string;
  @Output.instant() last_modified!: Date;
}

export const toPublicChangeDto = (change: PublicChange, t: Translator): PublicChangeDto => ({
  id: change.id,
  kind: change.kind,
  changed_columns: change.fields.flatMap((field) => PUBLIC_FIELDS[field]?.column ?? []),
  feature_status: toPublicStatus(change.status),
  summary: describeChange(t, change),
  last_modified: change.createdAt,
});
