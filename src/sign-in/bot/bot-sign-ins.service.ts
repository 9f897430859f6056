import { Injectable } from '@nestjs/common';
import { isChat } from '../../messaging/channels/channel-kinds.js';
import { ChannelRegistry } from '../../messaging/channels/channel-registry.js';
import { toPersonDto } from '../../people/person.dto.js';
import { findPerson, type Person } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, HOUR, MINUTE } from '../../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { sha256 } from '../../platform/hash.js';
import { qrCodeUrl } from '../../platform/html/qr-code.js';
import { conflict, orNotFound, Problem } from '../../platform/http/problem.js';
import { newToken } from '../../platform/ids.js';
import { type BotLinkDto, loadSignInSettings } from '../settings/sign-in-settings.dto.js';
import type {
  BotSignInResultDto,
  BotSignInStatusDto,
  ExchangeCodeDto,
  StartBotSignInDto,
  StartedBotSignInDto,
} from './bot-sign-in.dto.js';

/** The time to confirm in the chat, and then again the time to use the code. */
export const SIGN_IN_LIFETIME = 5 * MINUTE;

/** What a bot gets with /start: this alone from the static link, or followed by `_` and a token. */
export const START_WORD = 'signin';

const invalidCode = () => new Problem(400, 'invalid_code', 'The code is wrong, used or expired.');

export const signInStatusOf = ({ status, expiresAt }: Row.BotSignIn, now: Date): Row.BotSignIn['status'] =>
  status !== 'cancelled' && expiresAt <= now ? 'expired' : status;

/** The side of a bot sign-in that faces the site or the portal. `BotSignInDialog` is the side that faces the chat. */
@Injectable()
export class BotSignInsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly registry: ChannelRegistry,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'bot sign-ins',
      async (now) =>
        (await db.botSignIn.deleteMany({ where: { expiresAt: { lt: addMs(now, -HOUR) } } })).count,
    );
  }

  async linksOf(db: Tx, site: SiteRef, token?: string): Promise<BotLinkDto[]> {
    const channels = await db.channel.findMany({
      where: { ...siteKey(site), enabled: true },
      orderBy: { kind: 'desc' },
    });
    const links = [];
    for (const { kind, details } of channels) {
      const url =
        isChat(kind) &&
        this.registry.subscribeLink({ kind, details }, token ? `${START_WORD}_${token}` : START_WORD);
      if (url) links.push({ channel: kind, url, qrCode: await qrCodeUrl(url) });
    }
    return links;
  }

  async startForSite(site: SiteRef, input: StartBotSignInDto): Promise<StartedBotSignInDto> {
    if (!(await loadSignInSettings(this.db, site)).botEnabled)
      throw conflict('bot_sign_in_off', 'Sign-in through bots is off for this site. Turn it on first.');
    const { id, links, expiresAt } = await this.start(site, input);
    return { id, links, expiresAt };
  }

  async start(
    site: SiteRef,
    fields: StartBotSignInDto & { visitorKey?: string },
  ): Promise<StartedBotSignInDto & { token: string }> {
    const token = newToken();
    const links = await this.linksOf(this.db, site, token);
    if (links.length === 0) throw conflict('no_bot', 'This site has no Telegram or Max bot that is on.');
    const expiresAt = addMs(this.clock.now(), SIGN_IN_LIFETIME);
    const { id } = await this.db.botSignIn.create({
      data: { ...siteKey(site), ...fields, linkHash: sha256(token), expiresAt },
    });
    return { id, token, links, expiresAt };
  }

  async poll(site: SiteRef, id: string): Promise<BotSignInStatusDto> {
    const where = { ...siteKey(site), id, visitorKey: null };
    const status = signInStatusOf(
      orNotFound(await this.db.botSignIn.findFirst({ where }), 'sign-in'),
      this.clock.now(),
    );
    if (status !== 'completed') return { status, code: null };
    const code = newToken();
    const { count } = await this.db.botSignIn.updateMany({
      where: { ...where, status, polledCodeHash: null },
      data: { polledCodeHash: sha256(code) },
    });
    return count > 0 ? { status, code } : { status: 'expired', code: null };
  }

  async exchange(site: SiteRef, { code }: ExchangeCodeDto): Promise<BotSignInResultDto> {
    const hash = sha256(code);
    const row = await this.spend(this.db, site, {
      visitorKey: null,
      OR: [{ codeHash: hash }, { polledCodeHash: hash }],
    });
    if (!row) throw invalidCode();
    const { person, channel, chatId, username, state } = row;
    return {
      person: toPersonDto(person),
      chat: { channel: channel ?? '', id: chatId ?? '', username },
      state,
    };
  }

  /** One statement decides who gets it, however many ask at once. */
  async spend(
    db: Tx,
    site: SiteRef,
    where: Prisma.BotSignInWhereInput,
  ): Promise<(Row.BotSignIn & { person: Person }) | null> {
    const [row] = await db.botSignIn.updateManyAndReturn({
      where: { ...siteKey(site), ...where, status: 'completed', expiresAt: { gt: this.clock.now() } },
      data: { status: 'expired' },
    });
    const person =
      row?.personId && (await findPerson(db, { ...siteKey(site), id: row.personId, blockedAt: null }));
    return person ? { ...row, person } : null;
  }
}
