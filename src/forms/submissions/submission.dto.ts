import { IntersectionType } from '@nestjs/swagger';
import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { UploadDto } from '../../uploads/upload.dto.js';
import { storedFieldsOf } from '../fields.js';
import { SPAM_REASONS, type SpamReason } from '../spam/spam-checks.js';

export class SubmissionFilters {
  @Input.boolean({ query: 'one', description: 'Gives the spam instead.' }) spam: boolean = false;
  @Input.text({ min: 0, max: 200, query: 'one', description: "Words in a value or a file's name." })
  q?: string;
}

export class SubmissionsQuery extends IntersectionType(PageQuery, SubmissionFilters) {}

export class MarkSubmissionDto {
  @Input.boolean({ description: '`false` delivers it, unless someone has been told of it before.' })
  spam!: boolean;
}

export class SubmissionDto {
  @Output.id() id!: string;
  @Output.id() formId!: string;

  @Output.schema({
    type: 'object',
    additionalProperties: true,
    description: 'As they were sent. A repeated field is a list.',
  })
  fields!: Record<string, unknown>;

  @Output.list(UploadDto) files!: UploadDto[];
  @Output.text({
    nullable: true,
    description: "The sender's address among the fields. Nobody has proved it.",
  })
  email!: string | null;
  @Output.text({ nullable: true }) pageUrl!: string | null;
  @Output.boolean() spam!: boolean;
  @Output.oneOf(SPAM_REASONS, { nullable: true }) spamReason!: SpamReason | null;
  @Output.text({
    isArray: true,
    description: 'Weak signs of spam, and what could not be read, stored or delivered.',
  })
  warnings!: string[];
  @Output.boolean({ description: 'It was passed to no mailbox, chat or webhook, and opened no thread.' })
  toldNobody!: boolean;
  @Output.id({ nullable: true, description: 'The thread that it has opened.' }) feedbackId!: string | null;
  @Output.instant() createdAt!: Date;
}

export type SubmissionRow = Omit<Row.FormSubmission, 'searchText'> & { uploads: UploadDto[] };

export const toSubmissionDto = (row: SubmissionRow, feedbackId: string | null = null): SubmissionDto => ({
  id: row.id,
  formId: row.formId,
  fields: Object.fromEntries(storedFieldsOf(row)),
  files: row.uploads,
  email: row.email,
  pageUrl: row.pageUrl,
  spam: row.spam,
  spamReason: row.spamReason as SpamReason | null,
  warnings: row.warnings,
  toldNobody: row.deliveredAt === null,
  feedbackId,
  createdAt: row.createdAt,
});
