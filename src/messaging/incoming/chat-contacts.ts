import { Injectable } from '@nestjs/common';
import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { firstCharacters } from '../../format/text/characters.js';
import { createPerson, getPerson, type Person } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { chooseLanguage } from '../../platform/i18n/translator.js';
import { isQuotaExceeded } from '../../platform/limits/quota.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import type { ChatSender } from '../channels/channel-driver.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { DeviceWriter, findDevice, type NewDevice } from '../devices/device-writer.js';
import { lockMessaging } from '../messaging-transaction.js';
import { admits, loadAdmissionRules } from '../../publishing/admission.store.js';

/** Finds or adds the person behind a chat that writes to the site's bot or signs in through it. */
@Injectable()
export class ChatContacts {
  constructor(
    private readonly clock: Clock,
    private readonly devices: DeviceWriter,
  ) {}

  async findPerson(tx: Tx, site: SiteRef, channel: ChannelKind, address: string): Promise<Person | null> {
    const device = await findDevice(tx, site, channel, address);
    return device && getPerson(tx, site, device.personId);
  }

  createPerson(tx: Tx, site: SiteRef, { name, username, language }: ChatSender): Promise<Person> {
    const shown = name ?? (username && `@${username}`);
    const fields = {
      name: shown && firstCharacters(toSingleLine(shown), PERSON_LIMITS.nameCharacters),
      language: chooseLanguage(language),
    };
    return createPerson(tx, site, fields, this.clock.now());
  }

  async maySubscribe(tx: Tx, site: SiteRef): Promise<boolean> {
    return admits(await loadAdmissionRules(tx, site), null);
  }

  /**
   * Subscribes a chat that is new or that had blocked the bot, if the site lets it and `subscribes` is true. One that
   * has sent /stop stays unsubscribed. It takes the messaging lock.
   */
  async connect(tx: Tx, person: Person, chat: NewDevice, subscribes = true): Promise<Row.Device> {
    await lockMessaging(tx, person);
    const known = await findDevice(tx, person, chat.channel, chat.address);
    if (known && known.endReason !== 'gone') return known;
    if (subscribes && (known || (await this.maySubscribe(tx, person)))) {
      try {
        return await this.devices.subscribe(tx, person, person.id, chat);
      } catch (error) {
        // A team that has no room for another subscriber must still get what the chat has written.
        if (!isQuotaExceeded(error)) throw error;
      }
    }
    return known ?? this.devices.addUnsubscribed(tx, person, person.id, chat);
  }
}
