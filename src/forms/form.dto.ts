import { PartialType } from '@nestjs/swagger';
import { legacyCharset } from '../format/text/decode.js';
import type { Row } from '../platform/database/database.js';
import type { FieldType } from '../platform/http/field-type.js';
import { CLEARABLE, OPTIONAL } from '../platform/http/field.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';

const MAX_RECIPIENTS = 20;
const MAX_RULES = 40;

export class RecipientDto {
  @Input.oneOf(['team', 'member', 'address', 'chat', 'webhook'])
  type!: 'team' | 'member' | 'address' | 'chat' | 'webhook';

  @Input.id({
    ...OPTIONAL,
    description:
      "A member's user id, or the id of a form address, of a device on Telegram or Max, or of a webhook. `team` has none.",
  })
  id?: string;
}

export class ConditionDto {
  @Input.text({ max: 200, description: "A field's name, or `*` for any field." }) field!: string;
  @Input.oneOf(['contains', 'equals'], { description: 'Letter case does not matter.' }) operator!:
    'contains' | 'equals';
  @Input.text({ min: 0, max: 500 }) value!: string;
}

export class RuleDto {
  @Input.object(ConditionDto, { ...OPTIONAL, description: 'Without it, the rule always applies.' })
  when?: ConditionDto;

  @Input.oneOf(['deliver', 'spam', 'block'], {
    description: '`block` stores nothing, and answers as if it had.',
  })
  action!: 'deliver' | 'spam' | 'block';

  @Input.object(RecipientDto, { ...OPTIONAL, listOf: MAX_RECIPIENTS }) recipients?: RecipientDto[];

  @Input.boolean({
    ...OPTIONAL,
    description:
      "Leaves out the form's own recipients, those of rules that always apply, and subscribed webhooks.",
  })
  replacesDefaults?: boolean;
}

const ENCODING: FieldType = {
  schema: { type: 'string', example: 'windows-1251' },
  normalize: (text) => legacyCharset(text) ?? text,
  findError: (value) =>
    !(typeof value === 'string' && legacyCharset(value)) &&
    'must name a legacy encoding, such as windows-1251',
};

export class CreateFormDto {
  @Input.text({ max: 100, example: 'Contact' }) name!: string;
  @Input.boolean(OPTIONAL) enabled?: boolean;

  @Input.text({
    ...OPTIONAL,
    max: 300,
    listOf: 50,
    description: 'Such as `example.com` or `*.example.com`. With none, any page may post.',
  })
  allowedOrigins?: string[];

  @Input.link({ ...CLEARABLE, description: 'Where a plain form leads. `null` for a thank-you page.' })
  redirectUrl?: string | null;
  @Input.text({ ...CLEARABLE, max: 500, description: 'The text of that page.' }) successMessage?:
    string | null;

  @Input.custom(ENCODING, {
    ...CLEARABLE,
    description: 'For a submission that is not UTF-8 and names no encoding.',
  })
  encoding?: string | null;

  @Input.boolean(OPTIONAL) acceptsFiles?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'Opens a thread in the inbox for each submission.' })
  opensThread?: boolean;

  @Input.integer(0, 600, {
    ...OPTIONAL,
    description: 'A form that is sent sooner after its page has loaded gets a warning. 3 by default.',
  })
  minSeconds?: number;

  @Input.text({
    ...OPTIONAL,
    max: 100,
    listOf: 200,
    description: 'Words or phrases that make a submission spam.',
  })
  spamWords?: string[];
  @Input.boolean({ ...OPTIONAL, description: 'Adds a warning to a submission from a throwaway domain.' })
  flagsThrowawayAddresses?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'A submission without a proof of work is spam.' })
  requiresChallenge?: boolean;

  @Input.object(RecipientDto, {
    ...OPTIONAL,
    listOf: MAX_RECIPIENTS,
    description: 'For a new form, the member who adds it.',
  })
  recipients?: RecipientDto[];

  @Input.object(RuleDto, { ...OPTIONAL, listOf: MAX_RULES }) rules?: RuleDto[];
  @Input.integer(1, 3_650, { ...CLEARABLE, description: '`null` keeps submissions until they are deleted.' })
  retentionDays?: number | null;
}

export class UpdateFormDto extends PartialType(CreateFormDto, { skipNullProperties: false }) {}

export class FormDto {
  @Output.id() id!: string;
  @Output.text({ description: 'What the form posts to.' }) url!: string;
  @Output.text({ description: 'HTML to paste into a page.' }) snippet!: string;
  @Output.text() name!: string;
  @Output.boolean() enabled!: boolean;
  @Output.text({ isArray: true }) allowedOrigins!: string[];
  @Output.text({ nullable: true }) redirectUrl!: string | null;
  @Output.text({ nullable: true }) successMessage!: string | null;
  @Output.text({ nullable: true }) encoding!: string | null;
  @Output.boolean() acceptsFiles!: boolean;
  @Output.boolean() opensThread!: boolean;
  @Output.text({ description: 'A submission that fills in this field, or `_honey`, is spam.' })
  honeypotField!: string;
  @Output.integer() minSeconds!: number;
  @Output.text({ isArray: true }) spamWords!: string[];
  @Output.boolean() flagsThrowawayAddresses!: boolean;
  @Output.boolean() requiresChallenge!: boolean;
  @Output.list(RecipientDto) recipients!: RecipientDto[];
  @Output.list(RuleDto) rules!: RuleDto[];
  @Output.integer({ nullable: true }) retentionDays!: number | null;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
}

export const routingOf = ({ recipients, rules }: Row.Form) => ({
  recipients: recipients as unknown as RecipientDto[],
  rules: rules as unknown as RuleDto[],
});

export function toFormDto(row: Row.Form, url: string): FormDto {
  return {
    id: row.id,
    url,
    snippet: snippetOf(row, url),
    name: row.name,
    enabled: row.enabled,
    allowedOrigins: row.allowedOrigins,
    redirectUrl: row.redirectUrl,
    successMessage: row.successMessage,
    encoding: row.encoding,
    acceptsFiles: row.acceptsFiles,
    opensThread: row.opensThread,
    honeypotField: row.honeypotField,
    minSeconds: row.minSeconds,
    spamWords: row.spamWords,
    flagsThrowawayAddresses: row.flagsThrowawayAddresses,
    requiresChallenge: row.requiresChallenge,
    ...routingOf(row),
    retentionDays: row.retentionDays,
    version: row.version,
    createdAt: row.createdAt,
  };
}

const snippetOf = ({ acceptsFiles, honeypotField }: Row.Form, url: string): string =>
  [
    `<form action="${url}" method="post"${acceptsFiles ? ' enctype="multipart/form-data"' : ''} accept-charset="UTF-8">`,
    '  <label>Name <input name="name" autocomplete="name"></label>',
    '  <label>Email <input name="email" type="email" required></label>',
    '  <label>Message <textarea name="message" required></textarea></label>',
    ...(acceptsFiles ? ['  <label>Files <input name="files" type="file" multiple></label>'] : []),
    `  <input name="${honeypotField}" autocomplete="off" hidden>`,
    '  <button>Send</button>',
    '</form>',
    `<script src="${new URL('form.js', url).href}" defer></script>`,
  ].join('\n');
