import { OPTIONAL } from '../platform/http/field.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';

export const MAX_ATTACHMENTS = 4;

export const AttachmentIds = () =>
  Input.id({
    ...OPTIONAL,
    listOf: MAX_ATTACHMENTS,
    description: 'Images that you have uploaded in the last day, and not used yet.',
  });

export class UploadDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.text() mediaType!: string;
  @Output.integer({ description: 'In bytes.' }) size!: number;
}

export class UploadsDto {
  @Output.list(UploadDto) uploads!: UploadDto[];
}

const UPLOAD_FIELDS = { id: true, name: true, mediaType: true, size: true } as const;

/** For Prisma's `include`. It leaves out the content. */
export const AS_ATTACHMENTS = { select: UPLOAD_FIELDS, orderBy: { id: 'asc' } } as const;
