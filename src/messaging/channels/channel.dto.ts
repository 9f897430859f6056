import { withCommas } from '../../format/limits.js';
import { isObject } from '../../format/text/json.js';
import { type FieldType, jsonInQuery } from '../../platform/http/field-type.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { CHANNEL_KINDS, type ChannelKind } from './channel-kinds.js';

const HEADER_SAFE: [RegExp, string] = [/^[!-~]+$/, 'must be ASCII without spaces'];
const APPLE_ID: [RegExp, string] = [/^[A-Z\d]{10}$/, 'must be 10 capital letters and digits'];
const MAX_KEY_FILE = 10_000;

const JSON_OBJECT = jsonInQuery({
  schema: {},
  findError: (value) =>
    !(isObject(value) && JSON.stringify(value).length <= MAX_KEY_FILE) &&
    `must be a JSON object of at most ${withCommas(MAX_KEY_FILE)} characters`,
});

const KEY_FILE: FieldType = {
  ...JSON_OBJECT,
  // A file that Windows has saved may start with a byte order mark.
  normalize: (text) => JSON_OBJECT.normalize?.(text.trim()),
  schema: { oneOf: [{ type: 'object', additionalProperties: true }, { type: 'string' }] },
};

/** Each channel takes only its own fields. One that is left out keeps its stored value. */
export class SaveChannelDto {
  @Input.boolean({
    ...OPTIONAL,
    description: 'While it is off, nobody can subscribe, and its messages wait.',
  })
  enabled?: boolean;
  @Input.text({ ...OPTIONAL, max: 500, pattern: HEADER_SAFE, description: 'Telegram and Max.' })
  botToken?: string;
  @Input.oneOf(['webhook', 'polling'], {
    ...OPTIONAL,
    description: 'Telegram and Max. `webhook` by default if Copper has a public https address.',
  })
  updates?: 'webhook' | 'polling';
  @Input.text({
    ...OPTIONAL,
    max: MAX_KEY_FILE,
    description: 'APNs: the text of the .p8 file. Web push: a VAPID key that subscribers already know.',
  })
  privateKey?: string;
  @Input.text({ ...OPTIONAL, max: 10, pattern: APPLE_ID, description: 'APNs.' }) keyId?: string;
  @Input.text({ ...OPTIONAL, max: 10, pattern: APPLE_ID, description: 'APNs.' }) appleTeamId?: string;
  @Input.text({
    ...OPTIONAL,
    max: 200,
    pattern: [/^[\w.-]+$/, 'must be such as com.example.app'],
    description: 'APNs.',
  })
  bundleId?: string;
  @Input.boolean({ ...OPTIONAL, description: 'APNs, for development builds.' }) sandbox?: boolean;
  @Input.custom(KEY_FILE, { ...OPTIONAL, description: "FCM: a service account's key file, or its text." })
  serviceAccount?: Record<string, unknown>;
  @Input.text({
    ...OPTIONAL,
    max: 64,
    pattern: [/^AC\w+$/, 'must start with AC'],
    description: 'SMS, from Twilio.',
  })
  accountSid?: string;
  @Input.text({ ...OPTIONAL, max: 200, pattern: HEADER_SAFE, description: 'SMS, from Twilio.' })
  authToken?: string;
  @Input.text({ ...OPTIONAL, max: 200, description: 'SMS, if Twilio signs its requests with a shared key.' })
  webhookKey?: string;
  @Input.text({
    ...OPTIONAL,
    max: 34,
    pattern: [
      /^(?:\+[1-9]\d{4,14}|MG[\da-f]{32}|[A-Za-z\d ]{1,11})$/,
      'must be a number such as +15555550100, a Messaging Service SID, or a name of up to 11 letters',
    ],
    description: 'SMS.',
  })
  from?: string;
  @Input.email({ ...CLEARABLE, description: 'Mail.' }) replyTo?: string | null;
}

/** What may be shown of a channel's settings. */
export interface ChannelDetails {
  /** Identifies what the devices have subscribed to, such as a bot. They would all be lost with another. */
  account?: string;
  publicKey?: string;
  username?: string;
  updates?: 'webhook' | 'polling';
  projectId?: string;
  bundleId?: string;
  keyId?: string;
  appleTeamId?: string;
  sandbox?: boolean;
  accountSid?: string;
  from?: string;
  replyTo?: string;
}

export class ChannelDto {
  @Output.id() id!: string;
  @Output.oneOf(CHANNEL_KINDS) kind!: ChannelKind;
  @Output.boolean() enabled!: boolean;
  @Output.oneOf(['active', 'connecting', 'paused', 'off'], {
    description:
      "`connecting`: a bot's provider has not been reached yet. `paused`: it refuses the credentials or the sender.",
  })
  status!: 'active' | 'connecting' | 'paused' | 'off';
  @Output.text({ nullable: true, description: 'Why it is paused, cannot send, or gets no updates.' }) error!:
    string | null;
  @Output.instant({
    nullable: true,
    description: 'Set while it waits for the provider, or for the daily quota.',
  })
  waitsUntil!: Date | null;
  @Output.schema(
    { type: 'object', additionalProperties: true },
    { description: 'Those of its settings that are no secret.' },
  )
  details!: ChannelDetails;
  @Output.text({ nullable: true, description: 'Opens the bot, or starts the SMS that subscribes.' })
  subscribeUrl!: string | null;
  @Output.text({ nullable: true, description: 'For SMS: where Twilio must post incoming texts.' })
  callbackUrl!: string | null;
  @Output.integer() version!: number;
  @Output.instant() updatedAt!: Date;
}

export class TestChannelDto {
  @Input.id({
    ...OPTIONAL,
    description: 'A device on this channel. Without one, a mail goes to your own address.',
  })
  deviceId?: string;
}

export class SendErrorDto {
  @Output.text() code!: string;
  @Output.text() message!: string;
}

export class ChannelTestDto {
  @Output.boolean({ description: 'Whether the provider accepted the test message.' }) ok!: boolean;
  @Output.object(SendErrorDto, { nullable: true }) error!: SendErrorDto | null;
}
