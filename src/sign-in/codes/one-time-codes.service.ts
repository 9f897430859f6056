import { Injectable } from '@nestjs/common';
import type { ChannelKind } from '../../messaging/channels/channel-kinds.js';
import { DirectSender } from '../../messaging/channels/direct-sender.js';
import type { SendFailure } from '../../messaging/channels/send-failure.js';
import { NOBODY, type Reader, type RenderedContent } from '../../messaging/content/content.js';
import { ContentService } from '../../messaging/content/content.service.js';
import { textOfSpans } from '../../messaging/content/markup.js';
import { addToDays } from '../../messaging/deliveries/counts.store.js';
import { DeviceWriter, getOpenChannel } from '../../messaging/devices/device-writer.js';
import { findNextDevice } from '../../messaging/messages/routing.js';
import { MessagingTransaction } from '../../messaging/messaging-transaction.js';
import { MessagingSettingsService } from '../../messaging/settings/messaging-settings.service.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { PersonRemoving } from '../../people/person-removal.service.js';
import { findPerson, type Person } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { hmacSha256, isSameSecret } from '../../platform/hash.js';
import { conflict, invalidField, orNotFound, Problem, tooManyRequests } from '../../platform/http/problem.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { newId, newSixDigitCode } from '../../platform/ids.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { type CodeTemplateDto, loadSignInSettings } from '../settings/sign-in-settings.dto.js';
import type {
  CodeCheckDto,
  CodeOwnerDto,
  SendCodeDto,
  SentCodeDto,
  VerifyCodeDto,
} from './one-time-code.dto.js';

const LIFETIME_MINUTES = 5;
const MAX_ATTEMPTS = 5;
/** Without it, asking for a new code after every five guesses would allow any number of them. */
const MAX_CODES = [
  { count: 5, within: HOUR },
  { count: 20, within: DAY },
];
const MAX_DEVICES_TRIED = 3;

async function findOwner(db: Tx, site: SiteRef, { personId, externalId }: CodeOwnerDto): Promise<Person> {
  if (!personId && !externalId) throw invalidField('personId', 'personId or externalId is required');
  return orNotFound(await findPerson(db, { ...siteKey(site), id: personId, externalId }), 'person');
}

/** Codes with which a site checks that someone holds a person's device. The digits are never stored or queued. */
@Injectable()
export class OneTimeCodesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly quotas: QuotaService,
    private readonly messaging: MessagingSettingsService,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
    private readonly devices: DeviceWriter,
    private readonly sender: DirectSender,
    events: EventBus,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'one-time codes',
      async (now) =>
        (await db.oneTimeCode.deleteMany({ where: { createdAt: { lt: addMs(now, -DAY) } } })).count,
    );
    // A code that went to one person must not vouch for the other after a merge.
    events.on(PersonRemoving, (tx, { person }) =>
      tx.oneTimeCode.deleteMany({ where: { personId: person.id } }),
    );
  }

  async send(site: SiteRef, input: SendCodeDto): Promise<SentCodeDto> {
    const person = await findOwner(this.db, site, input);
    const next = (triedIds: string[]) =>
      findNextDevice(this.db, site, person.id, input.channels ?? [], triedIds);
    let target = await next([]);
    if (!target) throw conflict('no_device', 'This person has no subscribed device on these channels.');
    const code = newSixDigitCode();
    const content = await this.render(
      site,
      person,
      (await loadSignInSettings(this.db, site)).codeTemplate,
      code,
    );
    const row = await this.issue(person, code, target.channel);

    const triedIds: string[] = [];
    let failure: SendFailure | null = null;
    while (target && triedIds.length < MAX_DEVICES_TRIED) {
      failure = await this.deliver(person, target.id, content);
      if (!failure)
        return { channel: target.channel, expiresAt: addMs(row.createdAt, LIFETIME_MINUTES * MINUTE) };
      triedIds.push(target.id);
      target = await next(triedIds);
    }
    // It still counts towards the person's codes, because it could be guessed at while it was being sent.
    await this.db.oneTimeCode.updateMany({
      where: { teamId: row.teamId, id: row.id },
      data: { attempts: MAX_ATTEMPTS },
    });
    throw new Problem(502, 'not_delivered', `The code could not be sent. ${failure?.message ?? ''}`);
  }

  /** Each statement commits on its own, so that neither a race nor a rollback gives a free guess or a second use. */
  async verify(site: SiteRef, input: VerifyCodeDto): Promise<CodeCheckDto> {
    const person = await findOwner(this.db, site, input);
    const [row] = await this.db.oneTimeCode.updateManyAndReturn({
      where: this.activeOf(person),
      data: { attempts: { increment: 1 } },
    });
    if (!row || person.blockedAt) return { valid: false, attemptsLeft: 0 };
    if (!isSameSecret(this.hash(row.id, input.code.normalize('NFKC').replace(/[\s-]/g, '')), row.codeHash))
      return { valid: false, attemptsLeft: MAX_ATTEMPTS - row.attempts };
    const { count } = await this.db.oneTimeCode.updateMany({
      where: { teamId: row.teamId, id: row.id, usedAt: null },
      data: { usedAt: this.clock.now() },
    });
    return { valid: count > 0, attemptsLeft: 0 };
  }

  async checkTemplate(site: SiteRef, template: CodeTemplateDto): Promise<void> {
    const code = newSixDigitCode();
    for (const language of [null, ...(template.translations ?? []).map((each) => each.language)])
      await this.render(site, { ...NOBODY, language }, template, code);
  }

  private async render(
    site: SiteRef,
    reader: Reader,
    template: CodeTemplateDto | null,
    code: string,
  ): Promise<RenderedContent> {
    const brand = await this.messaging.brandOf(site);
    const t = translatorFor(reader.language);
    const values = { code, minutes: LIFETIME_MINUTES };
    if (!template)
      return { title: '', spans: [{ text: t('code.text', { ...values, name: brand.name }) }], buttons: [] };

    const [result] = await this.content.render(site, brand, { ...template, vars: values }, [reader]);
    if (result && !('error' in result) && textOfSpans(result.spans).includes(code)) return result;
    const problem =
      result && 'error' in result
        ? `cannot be used: ${result.error}`
        : 'must show {{ code }} in every language';
    throw invalidField('codeTemplate', `codeTemplate ${problem}`);
  }

  private issue(person: Person, code: string, channel: string): Promise<Row.OneTimeCode> {
    return this.db.teamTransaction(person, async (tx) => {
      await lockPeopleShared(tx, person);
      await advisoryLock(tx, `one-time code:${person.id}`);
      const now = this.clock.now();
      const secondsUntil = ({ createdAt }: Row.OneTimeCode, ms: number) =>
        Math.ceil((addMs(createdAt, ms).getTime() - now.getTime()) / SECOND);

      const active = await tx.oneTimeCode.findFirst({ where: this.activeOf(person) });
      if (active)
        throw new Problem(409, 'code_active', 'This person has a code that still works.', {
          retryAfterSeconds: secondsUntil(active, LIFETIME_MINUTES * MINUTE),
        });
      const earlier = await tx.oneTimeCode.findMany({
        where: { personId: person.id },
        orderBy: { createdAt: 'desc' },
      });
      for (const { count, within } of MAX_CODES) {
        const oldest = earlier[count - 1];
        const seconds = oldest ? secondsUntil(oldest, within) : 0;
        if (seconds > 0)
          throw tooManyRequests(`This person has had too many codes. Try again in ${seconds} s.`, seconds);
      }
      await this.quotas.checkQuota(tx, person.teamId, 'messagesPerDay');
      if (channel === 'mail') await this.quotas.checkQuota(tx, person.teamId, 'mailsPerDay');

      const id = newId();
      return tx.oneTimeCode.create({
        data: { ...siteKey(person), id, personId: person.id, codeHash: this.hash(id, code), createdAt: now },
      });
    });
  }

  private async deliver(
    person: Person,
    deviceId: string,
    content: RenderedContent,
  ): Promise<SendFailure | null> {
    const device = orNotFound(
      await this.db.device.findFirst({ where: { id: deviceId, personId: person.id } }),
      'device',
    );
    const channel = await getOpenChannel(this.db, person, device.channel as ChannelKind);
    const failure = await this.sender.send(channel, device, person, content);
    await this.transaction.run(person, async (tx, now) => {
      const counts = failure ? { failed: 1 } : { sent: 1, unratedSent: 1 };
      await addToDays(tx, person, [{ at: now, channel: device.channel, ...counts }]);
      if (failure?.endReason) await this.devices.end(tx, person, [device.id], failure.endReason);
    });
    return failure;
  }

  private activeOf({ teamId, id }: Person) {
    const createdAt = { gt: addMs(this.clock.now(), -LIFETIME_MINUTES * MINUTE) };
    return { teamId, personId: id, usedAt: null, attempts: { lt: MAX_ATTEMPTS }, createdAt };
  }

  /** An HMAC, because a plain hash of six digits is easy to reverse. */
  private hash(id: string, code: string): string {
    return hmacSha256(this.settings.env.COPPER_JWT_SECRET, `one-time code:${id}:${code}`);
  }
}
