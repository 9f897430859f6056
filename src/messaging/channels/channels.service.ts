import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { addMs, Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../../platform/http/pagination.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { newId } from '../../platform/ids.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { addToDays } from '../deliveries/counts.store.js';
import { DeliveryLedger } from '../deliveries/delivery-ledger.js';
import { MessageOutbox } from '../deliveries/message-outbox.js';
import { BotConnector, RECONNECT_DELAY } from '../incoming/bot-connector.js';
import { callbackPath } from '../links.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import type { ChannelConfig } from './channel-driver.js';
import { CHANNEL_NAMES, type ChannelKind, isChat } from './channel-kinds.js';
import { ChannelRegistry } from './channel-registry.js';
import type { ChannelDetails, ChannelDto, SaveChannelDto } from './channel.dto.js';
import { SendFailure } from './send-failure.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { TeamTakenOver } from '../../teams/team-events.js';
import { pauseChannel, RESUMED } from './channel-pause.js';
import { Settings } from '../../platform/config/settings.js';

const NO_MAIL_SERVER = 'This server is not set up to send mail. Its operator must set SMTP_URL.';

export const findChannel = (db: Tx, site: SiteRef, kind: string): Promise<Row.Channel | null> =>
  db.channel.findFirst({ where: { ...siteKey(site), kind } });

/** Sets channels up, and removes them. */
@Injectable()
export class ChannelsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly publicUrl: PublicUrlService,
    private readonly transaction: MessagingTransaction,
    private readonly registry: ChannelRegistry,
    private readonly bots: BotConnector,
    private readonly outbox: MessageOutbox,
    private readonly ledger: DeliveryLedger,
    events: EventBus,
  ) {
    // Whoever has the account at a provider can read what is sent through it.
    events.on(TeamTakenOver, async (tx, { scope }) => {
      for (const channel of await tx.channel.findMany({
        where: { teamId: scope.teamId, kind: { notIn: ['mail', 'web-push'] } },
      }))
        await pauseChannel(
          tx,
          events,
          channel,
          'It was set up before your address was verified. Check that its credentials are yours.',
        );
    });
  }

  async list(scope: SiteScope, query: PageQuery): Promise<Page<ChannelDto>> {
    const rows = await pageBy(['kind', 'asc', POSITION.text], query, (page) =>
      this.db.channel.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, (row) => this.toDto(row));
  }

  async get(scope: SiteScope, kind: ChannelKind): Promise<ChannelDto> {
    return this.toDto(orNotFound(await findChannel(this.db, scope, kind), 'channel'));
  }

  /** Saving also resumes a paused channel. If its credentials are still wrong, the next message pauses it again. */
  async save(
    scope: SiteScope,
    kind: ChannelKind,
    input: SaveChannelDto,
    check: VersionCheck,
  ): Promise<ChannelDto> {
    const before = await findChannel(this.db, scope, kind);
    check(before?.version);
    const enabled = input.enabled ?? before?.enabled ?? true;
    const { credentials, details } = await this.configure(kind, input, before, enabled);
    const saved = await this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const current = await findChannel(tx, scope, kind);
      // Two first requests at once must not each make keys of their own.
      if (current && current.version !== before?.version) return null;
      await checkSameAccount(tx, current, details);
      const key = { teamId: scope.teamId, id: current?.id ?? newId() };
      const data = {
        enabled,
        details: asJson(details),
        encryptedCredentials: this.registry.seal(key, credentials),
        ...RESUMED,
        ...(isChat(kind) && {
          connected: false,
          connectionError: null,
          pollCursor: null,
          pollAt: enabled ? addMs(now, RECONNECT_DELAY) : null,
        }),
      };
      const row = await tx.channel.upsert({
        where: rowKey(key),
        create: { ...key, siteId: scope.siteId, kind, ...data, createdAt: now, updatedAt: now },
        update: { ...data, ...nextVersion(now) },
      });
      await this.outbox.reschedule(tx, scope, kind);
      await audit('channel.updated', row.id, { kind, fields: Object.keys(input) });
      return row;
    });
    if (!saved) return this.save(scope, kind, input, check);
    if (isChat(kind) && enabled) await this.bots.connect(saved);
    return this.get(scope, kind);
  }

  /** Its devices go with it, because they have subscribed to its keys or its bot. */
  async delete(scope: SiteScope, kind: ChannelKind, check: VersionCheck): Promise<void> {
    const deleted = await this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const row = orNotFound(await findChannel(tx, scope, kind), 'channel');
      check(row.version);
      const where = { ...siteKey(scope), channel: kind };
      await this.ledger.cancel(tx, scope, { channel: kind }, 'channel_deleted');
      const { count } = await tx.device.deleteMany({ where: { ...where, endedAt: null } });
      // Whoever has sent STOP must stay unsubscribed if the channel comes back.
      if (kind !== 'sms') await tx.device.deleteMany({ where });
      await addToDays(tx, scope, [{ at: now, channel: kind, unsubscribed: count }]);
      await tx.channel.delete({ where: rowKey(row) });
      await audit('channel.deleted', row.id, { kind, devices: count });
      return row;
    });
    await this.bots.disconnect(deleted);
  }

  private async configure(
    kind: ChannelKind,
    input: SaveChannelDto,
    before: Row.Channel | null,
    enabled: boolean,
  ): Promise<ChannelConfig> {
    const driver = this.registry.drivers[kind];
    const foreign = (Object.keys(input) as Array<keyof SaveChannelDto>).find(
      (name) => name !== 'enabled' && !driver.fields.includes(name),
    );
    if (foreign) throw invalidField(foreign, `${foreign} is not a setting of ${CHANNEL_NAMES[kind]}`);
    const config = driver.configure(input, before ? this.readable(before) : undefined);
    try {
      return enabled
        ? { ...config, details: { ...config.details, ...(await driver.verify?.(config)) } }
        : config;
    } catch (error) {
      if (!(error instanceof SendFailure)) throw error;
      const [field = ''] = driver.fields;
      if (error.kind === 'unauthorized') throw invalidField(field, `${field} was refused. ${error.message}`);
      // A provider that is down must not keep anyone from saving.
      return config;
    }
  }

  /** Credentials that cannot be decrypted any more must be given again. */
  private readable(row: Row.Channel): ChannelConfig | undefined {
    try {
      return this.registry.open(row);
    } catch {
      return undefined;
    }
  }

  private toDto(row: Row.Channel): ChannelDto {
    const { id, enabled, pausedReason, blockedUntil, version, updatedAt } = row;
    const { account, ...details } = row.details as ChannelDetails;
    return {
      id,
      kind: row.kind as ChannelKind,
      enabled,
      status: !enabled ? 'off' : pausedReason ? 'paused' : row.connected ? 'active' : 'connecting',
      error: pausedReason ?? row.connectionError ?? this.sendErrorOf(row),
      waitsUntil: blockedUntil && blockedUntil > this.clock.now() ? blockedUntil : null,
      details,
      subscribeUrl: this.registry.subscribeLink(row),
      callbackUrl: row.kind === 'sms' ? this.publicUrl.of(callbackPath(id)) : null,
      version,
      updatedAt,
    };
  }

  private sendErrorOf({ kind, sendError, sendAt }: Row.Channel): string | null {
    if (kind === 'mail' && !this.settings.env.SMTP_URL) return NO_MAIL_SERVER;
    // Once nothing waits, nothing would show that the provider has recovered.
    return sendAt && sendError;
  }
}

async function checkSameAccount(
  tx: Tx,
  stored: Row.Channel | null,
  { account }: ChannelDetails,
): Promise<void> {
  const known = (stored?.details as ChannelDetails | undefined)?.account;
  if (!stored || !known || !account || known === account) return;
  if (
    await tx.device.findFirst({
      where: { ...siteKey(stored), channel: stored.kind, endedAt: null },
      select: { id: true },
    })
  )
    throw conflict(
      'different_account',
      'These credentials are for another bot, key or project than the one that people have subscribed to. To start over, delete the channel first.',
    );
}
