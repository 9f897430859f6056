import { checkPermission } from '../platform/access/check-permission.js';
import { TeamScope } from '../platform/access/scope.js';
import type { Row } from '../platform/database/database.js';

const OWNERS = {
  feedbackId: 'feedback',
  ideaId: 'ideas',
  commentId: 'ideas',
  submissionId: 'forms',
  eventAttachmentId: 'analytics',
} as const;
type OwnerField = keyof typeof OWNERS;

/** A file is part of what it is attached to, and needs the same permission. */
export function checkMayHandleFile(
  scope: TeamScope,
  upload: Pick<Row.Upload, OwnerField>,
  level: 'read' | 'write',
): void {
  for (const field of Object.keys(OWNERS) as OwnerField[])
    if (upload[field]) checkPermission(scope, `${OWNERS[field]}:${level}`, 'This file');
}
