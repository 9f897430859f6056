import { Body, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { PersonSession } from '../../people/identity/person-sessions.service.js';
import { readAsset } from '../../platform/html/html.js';
import { buttonPage } from '../../platform/html/message-page.js';
import { CurrentTranslator } from '../../platform/html/request-language.js';
import { redirection } from '../../platform/http/browser-request.js';
import { Input } from '../../platform/http/input.js';
import { notFound } from '../../platform/http/problem.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import type { Translator } from '../../platform/i18n/translator.js';
import { AskToSignInDto, SignInCodeDto } from '../account/account.dto.js';
import { PortalBotSignIn } from '../account/bot-sign-in.service.js';
import { SignInService } from '../account/sign-in.service.js';
import type { CachedResponse } from '../core/cached-response.js';
import { setSessionCookie } from '../core/cookies.js';
import { toQueryString } from '../core/query-string.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { offersSignIn } from './layout/layout.js';
import { linkIn } from './layout/page-context.js';
import { PageRenderer } from './layout/page-renderer.js';
import { ReturnQuery } from './layout/page-request.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { BotSignInForm, CodeForm, SignInForm } from './views/sign-in.js';

class LinkQuery extends ReturnQuery {
  @Input.text({ max: 200 }) key!: string;
}

const BOT_SCRIPT = readAsset('bot-sign-in.js');

const botQuery = ({ key, return: returnPath }: LinkQuery) => toQueryString({ key, return: returnPath });

const ENTRANCE = { isEntrance: true };

@PagesController()
export class SignInPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly signIn: SignInService,
    private readonly bot: PortalBotSignIn,
  ) {}

  @Page('/sign-in', ENTRANCE)
  form(@CurrentVisit() visit: Visit, @Query() query: ReturnQuery): Promise<CachedResponse> {
    if (!offersSignIn(visit.portal)) throw notFound('way to sign in here');
    return this.pages.show(visit, ['sign-in', query], () => ({
      section: 'signIn',
      content: <SignInForm returnPath={query.return} />,
    }));
  }

  @Form('/sign-in', 'write', ENTRANCE)
  async ask(
    @CurrentVisit() visit: Visit,
    @Query() query: ReturnQuery,
    @Body() input: AskToSignInDto,
  ): Promise<CachedResponse> {
    await this.signIn.askToSignIn(visit, input, query.return);
    return this.pages.show(visit, ['code', input.email], () => ({
      section: 'signIn',
      content: <CodeForm email={input.email} returnPath={query.return} />,
    }));
  }

  @Form('/sign-in/code', 'write', ENTRANCE)
  async withCode(
    @CurrentVisit() visit: Visit,
    @Query() query: ReturnQuery,
    @Body() input: SignInCodeDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return enter(reply, visit, (await this.signIn.withCode(visit, input)).session, query);
  }

  @Page('/sign-in/link', ENTRANCE)
  askToContinue(@CurrentTranslator() t: Translator): RenderedBody {
    return buttonPage(t, t('signIn.confirmAddress'), t('signIn.continue'));
  }

  @Form('/sign-in/link', 'write', ENTRANCE)
  async withLink(
    @CurrentVisit() visit: Visit,
    @Query() query: LinkQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return enter(reply, visit, (await this.signIn.withLink(visit, query.key)).session, query);
  }

  @Form('/sign-in/bot', 'write', ENTRANCE)
  async startWithBot(@CurrentVisit() visit: Visit, @Query() query: ReturnQuery): Promise<string> {
    return linkIn(visit.portal, `/sign-in/bot${botQuery({ ...query, key: await this.bot.start(visit) })}`);
  }

  @Page('/sign-in/bot', ENTRANCE)
  async waitForBot(@CurrentVisit() visit: Visit, @Query() query: LinkQuery): Promise<CachedResponse> {
    const state = await this.bot.read(visit, query.key);
    return this.pages.show(visit, ['bot', query, state.isPending], () => ({
      section: 'signIn',
      script: BOT_SCRIPT,
      content: <BotSignInForm {...state} query={botQuery(query)} />,
    }));
  }

  @Form('/sign-in/bot/finish', 'write', ENTRANCE)
  async withBot(
    @CurrentVisit() visit: Visit,
    @Query() query: LinkQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    // It is thrown so that the next press, which may follow the confirmation at once, is not taken for a repeat.
    if ((await this.bot.read(visit, query.key)).isPending)
      throw redirection(reply, 303, linkIn(visit.portal, `/sign-in/bot${botQuery(query)}`));
    return enter(reply, visit, await this.bot.finish(visit, query.key), query);
  }

  @Form('/sign-in/token', 'write', ENTRANCE)
  async withToken(
    @CurrentVisit() visit: Visit,
    @Query() query: ReturnQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return enter(reply, visit, await this.signIn.withToken(visit, { mergesVisitor: true }), query);
  }

  @Form('/sign-out', 'write', ENTRANCE)
  async signOut(
    @CurrentVisit() visit: Visit,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    await this.signIn.signOut(visit);
    return enter(reply, visit, undefined, {});
  }
}

function enter(
  reply: FastifyReply,
  { portal }: Visit,
  session: PersonSession | undefined,
  query: ReturnQuery,
): string {
  setSessionCookie(reply, portal, session);
  return linkIn(portal, query.return);
}
