import { Body, Query, Res, type StreamableFile } from '@nestjs/common';
import { PickType } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { UpdateProfileDto } from '../account/account.dto.js';
import { OwnDataService } from '../account/own-data.service.js';
import { PublicPageQuery } from '../api/envelope.js';
import { checkAdmitted } from '../core/admission.js';
import type { CachedResponse } from '../core/cached-response.js';
import { setSessionCookie } from '../core/cookies.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { messagePage } from '../../platform/html/message-page.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import { linkIn } from './layout/page-context.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { AccountContent } from './views/account.js';

@IgnoresUnknownFields()
class ProfileForm extends PickType(UpdateProfileDto, ['name', 'language']) {
  /** A checkbox is sent only while it is ticked. */
  @Input.text({ ...OPTIONAL, max: 10 }) mail?: string;
}

@PagesController()
export class AccountPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly ownData: OwnDataService,
  ) {}

  @Page('/account')
  show(@CurrentVisit() visit: Visit, @Query() query: PublicPageQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['account', query], async () => ({
      section: 'account',
      content: (
        <AccountContent
          activity={await this.ownData.listActivity(visit, query)}
          isFirstPage={!query.cursor}
        />
      ),
    }));
  }

  @Form('/account')
  async save(@CurrentVisit() visit: Visit, @Body() { name, language, mail }: ProfileForm): Promise<string> {
    await this.ownData.update(visit, { name, language, receives_mail: mail !== undefined });
    return linkIn(visit.portal, '/account');
  }

  @Page('/account/export')
  export(@CurrentVisit() visit: Visit): Promise<StreamableFile> {
    return this.ownData.export(visit);
  }

  /** A private portal no longer admits whoever presses a second time, so only the first press is checked. */
  @Form('/account/erase', 'write', { isEntrance: true })
  async erase(
    @CurrentVisit() visit: Visit,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RenderedBody> {
    checkAdmitted(visit);
    await this.ownData.erase(visit);
    setSessionCookie(reply, visit.portal);
    const t = translatorFor(visit.language);
    return messagePage(t, t('account.erased'), <a href={linkIn(visit.portal)}>{t('section.roadmap')}</a>);
  }
}
