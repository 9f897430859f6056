import type { IncomingHttpHeaders } from 'node:http';
import type { JsonObject } from '../../format/text/json.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { invalidField } from '../../platform/http/problem.js';
import type { ChannelKind } from './channel-kinds.js';
import type { ChannelDetails, SaveChannelDto } from './channel.dto.js';
import type { OutgoingMessage } from './outgoing-message.js';

export interface ChannelConfig<Credentials = unknown> {
  credentials: Credentials;
  details: ChannelDetails;
}

/** A site's channel with its credentials decrypted. */
export interface OpenChannel<Credentials = unknown> extends ChannelConfig<Credentials>, SiteRef {
  id: string;
  kind: ChannelKind;
}

export interface PushKeys {
  p256dh: string;
  auth: string;
}

export interface Recipient {
  address: string;
  keys: PushKeys | null;
}

export interface ChatSender {
  name?: string;
  username?: string;
  language?: string;
}

/** A file in a chat message. The driver downloads it by its `reference`. */
export interface ChatAttachment {
  name: string;
  reference: string;
}

/**
 * What a provider has told Copper. `key` is the same for a repeat of it. A start with `resumesOnly` counts only from someone
 * who has subscribed before.
 */
export type IncomingUpdate = { key: string; address: string } & (
  | ({ type: 'start'; linkToken?: string; resumesOnly?: boolean } & ChatSender)
  | ({ type: 'message'; text: string; files: ChatAttachment[] } & ChatSender)
  | { type: 'stop' | 'blocked' | 'preferences' }
  | ({ type: 'button'; data: string; callbackId: string } & ChatSender)
  | { type: 'delivered' | 'undelivered'; token: string; errorCode?: string }
);

export type UpdateOf<Type> = Extract<IncomingUpdate, { type: Type }>;

/** A provider's request to Copper. */
export interface ProviderCallback {
  url: string;
  headers: IncomingHttpHeaders;
  body: JsonObject;
}

/**
 * One way to reach people. A driver lays a message out and hands it to the provider. It throws a `SendFailure` that
 * classifies any refusal. Retries, pacing and records are the caller's.
 */
export interface ChannelDriver<Credentials = unknown> {
  readonly limits: {
    inFlight: number;
    perSecond?: number;
    /** The least time between two messages to one device. */
    deviceGapMs?: number;
  };
  /** The fields of the request that belong to this channel. */
  readonly fields: ReadonlyArray<keyof SaveChannelDto>;
  /** The device shows a repeated message in place of the first. */
  readonly replacesRepeats?: boolean;

  /** Checks the input without asking the provider. What it leaves out stays as stored. */
  configure(input: SaveChannelDto, stored?: ChannelConfig<Credentials>): ChannelConfig<Credentials>;
  /** Asks the provider whether the credentials work, and what it knows of the account. */
  verify?(config: ChannelConfig<Credentials>, signal?: AbortSignal): Promise<ChannelDetails>;
  /** Gives the provider's id for the message, if it has one. */
  send(
    channel: OpenChannel<Credentials>,
    to: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined>;
  /** The text that a reader would see. */
  preview(message: OutgoingMessage): string;
  /** Gives `null` unless the request proves that it comes from the provider. */
  readCallback?(channel: OpenChannel<Credentials>, callback: ProviderCallback): IncomingUpdate[] | null;
  /** The link with which someone subscribes. With a token, they do so as its person. */
  subscribeLink?(details: ChannelDetails, token?: string): string | undefined;
}

export interface BotCredentials {
  botToken: string;
  webhookSecret: string;
}

export interface BotDriver extends ChannelDriver<BotCredentials> {
  /** Without a URL, it removes the webhook. */
  setWebhook(channel: OpenChannel<BotCredentials>, url: string | null, signal?: AbortSignal): Promise<void>;
  /** Waits a few seconds for updates. Passing the cursor on confirms them. */
  poll(
    channel: OpenChannel<BotCredentials>,
    cursor: string | null,
    signal: AbortSignal,
  ): Promise<{ updates: IncomingUpdate[]; cursor: string | null }>;
  download(channel: OpenChannel<BotCredentials>, reference: string, signal: AbortSignal): Promise<Buffer>;
  /** Ends the spinner on a button that was pressed. */
  acknowledge(channel: OpenChannel<BotCredentials>, callbackId: string): Promise<void>;
}

/** A credential that the first request must give, and that later ones may leave out. */
export function requiredField<Value>(name: keyof SaveChannelDto, value: Value | undefined): Value {
  if (value === undefined) throw invalidField(name, `${name} is required`);
  return value;
}
