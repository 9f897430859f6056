import { OmitType, PartialType } from '@nestjs/swagger';
import { keyAllows } from '../platform/access/permissions.js';
import type { Caller } from '../platform/access/scope.js';
import { forbidden } from '../platform/http/problem.js';
import { CreateItemDto } from '../roadmap/manual/manual-item.dto.js';

/** The fields of an item that is made from what someone wrote. */
export class PromoteDto extends PartialType(OmitType(CreateItemDto, ['slug']), {
  skipNullProperties: false,
}) {}

/** Escapes Markdown syntax, because people write plain text and an item's description is Markdown. */
export const asMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');

export function checkMayWriteRoadmap(caller: Caller): void {
  if (caller.type === 'api_key' && !keyAllows(caller, 'roadmap:write'))
    throw forbidden('This also needs the scope roadmap:write.', 'missing_permission');
}
