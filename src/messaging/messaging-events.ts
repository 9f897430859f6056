// The data of webhook events, and the events that other features listen to.

import type { EventPerson } from '../people/person.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { OpenChannel, UpdateOf } from './channels/channel-driver.js';
import type { ChannelKind } from './channels/channel-kinds.js';
import type { SendError } from './channels/send-failure.js';

export interface SubscriptionEvent {
  device: { id: string; channel: ChannelKind };
  person: EventPerson | null;
}

export interface DeliveryEvent {
  delivery: {
    id: string;
    messageId: string;
    deviceId: string;
    channel: ChannelKind;
    error: SendError | null;
  };
  person: EventPerson | null;
}

export interface ButtonEvent extends DeliveryEvent {
  button: { text: string; data: string };
}

export interface MessageCompletedEvent {
  message: {
    id: string;
    name: string;
    source: string;
    counts: { total: number; sent: number; failed: number; cancelled: number };
  };
}

export class ChannelPaused {
  constructor(
    readonly site: SiteRef,
    readonly name: string,
    readonly reason: string,
  ) {}
}

/** These deliveries have failed on every device of their people. */
export class DeliveriesFailed {
  constructor(readonly deliveries: Array<{ id: string; personId: string }>) {}
}

/** These deliveries, which each had content of their own, were stopped while they waited. */
export class DeliveriesCancelled {
  constructor(
    readonly deliveries: DeliveriesFailed['deliveries'],
    readonly reason: string,
  ) {}
}

/** A person has got their first device, or has chosen a topic. */
export class PersonSubscribed {
  constructor(
    readonly site: SiteRef,
    readonly personId: string,
    readonly topic?: string,
  ) {}
}

/** People have unsubscribed a device, have lost their last one, or have left a topic. */
export class PeopleUnsubscribed {
  constructor(
    readonly site: SiteRef,
    readonly personIds: string[],
    readonly topic?: string,
  ) {}
}

/** Asks the site's portal, if it has one, for the look that messages have unless their own settings say otherwise. */
export class BrandRequested {
  brand: { name?: string; color?: string; iconUrl?: string; homeUrl?: string } = {};

  constructor(readonly site: SiteRef) {}
}

/** What a bot says at once, and Copper does not store. A button opens `url`, or comes back as `callback`. */
export interface ChatAnswer {
  text: string;
  buttons?: Array<{ text: string; url?: string; callback?: string }>;
}

/**
 * Something has come from a chat, and other features get the first look at it. They hold the shared lock on the site's
 * people, but not yet the messaging lock.
 */
export class ChatUpdateReceived {
  /** A feature that sets it has taken the update, and messaging does no more with it. */
  answer?: ChatAnswer;
  /** For a message: a feature is there to read it. Otherwise the bot tells the sender that nobody does. */
  hasReader = false;

  constructor(
    readonly channel: OpenChannel,
    readonly update: UpdateOf<'start' | 'button' | 'message'>,
  ) {}
}

/**
 * A chat is past its limit, and its messages are not kept for `waitMinutes`. It is published at most once a minute for a
 * chat, under the same locks as `ChatUpdateReceived`.
 */
export class ChatMessagesRefused {
  constructor(
    readonly channel: OpenChannel,
    readonly update: UpdateOf<'message'>,
    readonly waitMinutes: number,
  ) {}
}
