import { Injectable } from '@nestjs/common';
import { firstCharacters } from '../../format/text/characters.js';
import type { ChatSender } from '../../messaging/channels/channel-driver.js';
import { type ChatKind, isChat } from '../../messaging/channels/channel-kinds.js';
import { ChatContacts } from '../../messaging/incoming/chat-contacts.js';
import { type ChatAnswer, ChatUpdateReceived } from '../../messaging/messaging-events.js';
import { MessagingSettingsService } from '../../messaging/settings/messaging-settings.service.js';
import { type Person, toEventPerson } from '../../people/person.js';
import { isUuid } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { sha256 } from '../../platform/hash.js';
import { chooseLanguage, type Translator, translatorFor } from '../../platform/i18n/translator.js';
import { newToken } from '../../platform/ids.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { loadSignInSettings, type SignInSettings } from '../settings/sign-in-settings.dto.js';
import { SIGN_IN_LIFETIME, START_WORD } from './bot-sign-ins.service.js';

const START = new RegExp(`^${START_WORD}(?:_([\\w-]+))?$`);
const BUTTON = new RegExp(`^${START_WORD}:(yes|no):([\\w-]+)$`);

/** Asks the site's portal, if it offers sign-in through bots, where it is. */
export class PortalUrlRequested {
  url?: string;

  constructor(readonly site: SiteRef) {}
}

interface Turn {
  tx: Tx;
  site: SiteRef;
  chat: { channel: ChatKind; chatId: string };
  sender: ChatSender;
  person: Person | null;
  settings: SignInSettings;
  t: Translator;
}

/** The bot's part of a sign-in: it names the site, asks, and hands out the code. */
@Injectable()
export class BotSignInDialog {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly contacts: ChatContacts,
    private readonly messaging: MessagingSettingsService,
  ) {
    events.on(ChatUpdateReceived, async (tx, received) => {
      const { channel, update } = received;
      const link = update.type === 'start' && START.exec(update.linkToken ?? '');
      const press = update.type === 'button' && BUTTON.exec(update.data);
      if ((!link && !press) || !isChat(channel.kind)) return;
      const person = await this.contacts.findPerson(tx, channel, channel.kind, update.address);
      const turn = {
        tx,
        site: siteKey(channel),
        chat: { channel: channel.kind, chatId: update.address },
        sender: update,
        person,
        settings: await loadSignInSettings(tx, channel),
        t: translatorFor(person?.language ?? chooseLanguage(update.language)),
      };
      if (person?.blockedAt) received.answer = { text: turn.t('error.blocked') };
      else if (link) received.answer = await this.ask(turn, link[1]);
      else if (press) received.answer = await this.decide(turn, press[2] ?? '', press[1] === 'yes');
    });
  }

  private async ask(turn: Turn, token: string | undefined): Promise<ChatAnswer> {
    const { tx, site, person, t } = turn;
    const row = await (token ? this.claim(turn, token) : this.startFromStaticLink(turn));
    const host = row && (await this.hostOf(turn, row));
    if (!host) return { text: t('botSignIn.expired') };
    const { name } = await this.messaging.brandOf(site, undefined, tx);
    const account = person?.email ?? person?.name;
    const paragraphs = [
      t('botSignIn.ask', { name: toSingleLine(name), host }),
      account && t('botSignIn.account', { name: account }),
      t('botSignIn.warning'),
    ];
    return {
      text: paragraphs.filter(Boolean).join('\n\n'),
      buttons: [
        { text: t('section.signIn'), callback: `${START_WORD}:yes:${row.id}` },
        { text: t('botSignIn.cancel'), callback: `${START_WORD}:no:${row.id}` },
      ],
    };
  }

  /** The first chat to open a link keeps it, so that nobody who has seen the QR code can step in afterwards. */
  private async claim({ tx, site, chat }: Turn, token: string): Promise<Row.BotSignIn | undefined> {
    const where = { ...this.pendingOf(site), linkHash: sha256(token), OR: [{ chatId: null }, chat] };
    return (await tx.botSignIn.updateManyAndReturn({ where, data: chat }))[0];
  }

  private async startFromStaticLink({ tx, site, chat, settings }: Turn): Promise<Row.BotSignIn | undefined> {
    if (!settings.botEnabled || !settings.callbackUrl) return undefined;
    return tx.botSignIn.create({
      data: { ...site, ...chat, expiresAt: addMs(this.clock.now(), SIGN_IN_LIFETIME) },
    });
  }

  /** A changed app can send any data for a button, so the sign-in must be this chat's own. */
  private async decide(turn: Turn, id: string, isConfirmed: boolean): Promise<ChatAnswer> {
    const { tx, site, chat, sender, settings, t } = turn;
    const row =
      isUuid(id) && (await tx.botSignIn.findFirst({ where: { ...this.pendingOf(site), ...chat, id } }));
    const host = row && (await this.hostOf(turn, row));
    if (!host) return { text: t('botSignIn.expired') };
    if (!isConfirmed) {
      await tx.botSignIn.update({ where: rowKey(row), data: { status: 'cancelled' } });
      return { text: t('botSignIn.cancelled') };
    }

    const person = turn.person ?? (await this.contacts.createPerson(tx, site, sender));
    await this.contacts.connect(tx, person, { channel: chat.channel, address: chat.chatId });
    const callback =
      !row.crossDevice && !row.visitorKey && settings.callbackUrl ? new URL(settings.callbackUrl) : null;
    const code = newToken();
    await tx.botSignIn.update({
      where: rowKey(row),
      data: {
        status: 'completed',
        personId: person.id,
        username: sender.username && firstCharacters(sender.username, 100),
        codeHash: callback && sha256(code),
        expiresAt: addMs(this.clock.now(), SIGN_IN_LIFETIME),
      },
    });
    const data = { signIn: { id, channel: chat.channel, state: row.state }, person: toEventPerson(person) };
    await this.events.publish(tx, new SiteEventsRaised(site, () => [{ type: 'auth.completed', data }]));

    if (!callback) return { text: t('botSignIn.goBack') };
    callback.searchParams.set('code', code);
    if (row.state) callback.searchParams.set('state', row.state);
    return {
      text: t('botSignIn.confirmed'),
      buttons: [{ text: settings.buttonText ?? t('botSignIn.goToSite', { host }), url: callback.href }],
    };
  }

  /** Nothing if this kind of sign-in has been turned off since it began. */
  private async hostOf(
    { tx, site, settings }: Turn,
    { visitorKey }: Row.BotSignIn,
  ): Promise<string | undefined> {
    const portal = new PortalUrlRequested(site);
    if (visitorKey) await this.events.publish(tx, portal);
    const url = visitorKey ? portal.url : settings.botEnabled && (settings.siteUrl ?? settings.callbackUrl);
    return url ? new URL(url).host : undefined;
  }

  private pendingOf(site: SiteRef) {
    return { ...site, status: 'pending' as const, expiresAt: { gt: this.clock.now() } };
  }
}
