import { CHAT_KINDS, type ChatKind } from '../../messaging/channels/channel-kinds.js';
import { TEXT_FORMATS, type TextFormat } from '../../messaging/content/content.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { LANGUAGES } from '../../platform/i18n/translator.js';

class CodeTextDto {
  @Input.text({ max: 1_000, example: 'Your code is {{ code }}. It works for {{ minutes }} minutes.' })
  text!: string;
}

export class CodeTranslationDto extends CodeTextDto {
  @Input.oneOf(LANGUAGES) language!: string;
}

export class CodeTemplateDto extends CodeTextDto {
  @Input.oneOf(TEXT_FORMATS, { ...OPTIONAL, description: '`plain` by default.' }) format?: TextFormat;
  @Input.object(CodeTranslationDto, { ...OPTIONAL, listOf: LANGUAGES.length })
  translations?: CodeTranslationDto[];
}

export class SaveSignInSettingsDto {
  @Input.boolean({
    ...OPTIONAL,
    description: "Lets the site's users sign in through its bots. It needs `siteUrl` or `callbackUrl`.",
  })
  botEnabled?: boolean;

  @Input.link({ ...CLEARABLE, description: "The chat names its host. `null` for the callback's." })
  siteUrl?: string | null;

  @Input.link({
    ...CLEARABLE,
    description: 'Gets `code` and `state` in its query. Without it, a sign-in ends only by polling.',
  })
  callbackUrl?: string | null;

  @Input.text({ ...CLEARABLE, max: 60, description: 'Of the button that leads to the callback.' })
  buttonText?: string | null;

  @Input.object(CodeTemplateDto, {
    ...CLEARABLE,
    description: "Liquid that shows `code`, and may use `minutes`. `null` for Copper's own text.",
  })
  codeTemplate?: CodeTemplateDto | null;
}

export class BotLinkDto {
  @Output.oneOf(CHAT_KINDS) channel!: ChatKind;
  @Output.text() url!: string;
  @Output.text({ description: 'An SVG image of the link, as a data URL.' }) qrCode!: string;
}

export class SignInSettingsDto {
  @Output.boolean() botEnabled!: boolean;
  @Output.text({ nullable: true }) siteUrl!: string | null;
  @Output.text({ nullable: true }) callbackUrl!: string | null;
  @Output.text({ nullable: true }) buttonText!: string | null;
  @Output.object(CodeTemplateDto, { nullable: true }) codeTemplate!: CodeTemplateDto | null;
  @Output.list(BotLinkDto, { description: 'The static links. They need `callbackUrl`.' })
  links!: BotLinkDto[];
  @Output.integer() version!: number;
}

export type SignInSettings = Omit<SignInSettingsDto, 'links'>;

/** A site that has saved nothing has the defaults. */
export async function loadSignInSettings(db: Tx, site: SiteRef): Promise<SignInSettings> {
  const row = await db.signInSettings.findFirst({ where: siteKey(site) });
  return {
    botEnabled: row?.botEnabled ?? false,
    siteUrl: row?.siteUrl ?? null,
    callbackUrl: row?.callbackUrl ?? null,
    buttonText: row?.buttonText ?? null,
    codeTemplate: (row?.codeTemplate ?? null) as CodeTemplateDto | null,
    version: row?.version ?? 0,
  };
}
