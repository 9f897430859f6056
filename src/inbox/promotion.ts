import { OmitType, PartialType } from '@nestjs/swagger';
import { CreateItemDto } from '../roadmap/manual/manual-item.dto.js';

/** The fields of an item that is made from what someone wrote. */
export class PromoteDto extends PartialType(OmitType(CreateItemDto, ['slug']), {
  skipNullProperties: false,
}) {}

/** Escapes Markdown syntax, because people write plain text and an item's description is Markdown. */
export const asMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');
