import { Body, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { PersonSession } from '../../people/identity/person-sessions.service.js';
import { Input } from '../../platform/http/input.js';
import { notFound } from '../../platform/http/problem.js';
import type { Translator } from '../../platform/i18n/translator.js';
import { AskToSignInDto, SignInCodeDto } from '../account/account.dto.js';
import { SignInService } from '../account/sign-in.service.js';
import type { CachedResponse, RenderedBody } from '../core/cached-response.js';
import { setSessionCookie } from '../core/cookies.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { offersSignIn } from './layout/layout.js';
import { buttonPage } from './layout/message-page.js';
import { linkIn } from './layout/page-context.js';
import { PageRenderer } from './layout/page-renderer.js';
import { CurrentTranslator, ReturnQuery } from './layout/page-request.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { CodeForm, SignInForm } from './views/sign-in.js';

class LinkQuery extends ReturnQuery {
  @Input.text({ max: 200 }) key!: string;
}

const ENTRANCE = { isEntrance: true };

@PagesController()
export class SignInPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly signIn: SignInService,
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
