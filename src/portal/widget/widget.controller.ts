import { readFileSync } from 'node:fs';
import { Controller, Get, Query } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { textColorOn } from '../../format/values/color.js';
import { Access } from '../../platform/access/access.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { chooseLanguage, translatorFor } from '../../platform/i18n/translator.js';
import { packagePath } from '../../platform/package-info.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH, PUBLIC_API } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CachedResponse, SendsCachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { uploadUrl } from '../uploads/public-upload.dto.js';
import { PUSH_WORKER } from './push-worker.js';

class ProjectDto {
  @Output.text() name!: string;
  @Output.text() color!: string;
  @Output.text({ description: 'Black or white, for text on `color`.' }) text_color!: string;
  @Output.text({ description: 'Its public page.' }) url!: string;
  @Output.text({ nullable: true }) logo_url!: string | null;
  @Output.oneOf(['off', 'moderated', 'open']) ideas!: string;
  @Output.oneOf(['off', 'moderated', 'open']) comments!: string;
  @Output.boolean({ description: 'Whether visitors may attach images.' }) attachments!: boolean;
  @Output.boolean({ description: 'Whether visitors may sign in with a mailed code.' })
  email_sign_in!: boolean;
  @Output.boolean({ description: 'Whether voting, proposing and commenting need that.' })
  requires_sign_in!: boolean;
}

@IgnoresUnknownFields()
class MessagesQuery {
  @Input.text({ max: 500, query: 'one' }) language?: string;
}

@ApiTags('Public')
@Controller()
export class WidgetController {
  private readonly built = CachedResponse.of(
    {
      mediaType: 'text/javascript; charset=utf-8',
      text: readFileSync(packagePath('dist/web/portal/widget.js'), 'utf8'),
    },
    'lasting',
  );

  @Get('api/widget/widget.js')
  @ApiExcludeEndpoint()
  @Access('public')
  @SendsCachedResponse()
  script(): Promise<CachedResponse> {
    return this.built;
  }

  /** For a site to copy, or to load with `importScripts`. */
  @Get('api/widget/push-worker.js')
  @ApiExcludeEndpoint()
  @Access('public')
  @SendsCachedResponse()
  pushWorker(): Promise<CachedResponse> {
    return PUSH_WORKER;
  }

  /** The widget's texts are fetched for one language, because those of all would double its size. */
  @Get('api/widget/messages')
  @ApiExcludeEndpoint()
  @Access('public')
  @SendsCachedResponse()
  messages(@Query() query: MessagesQuery): Promise<CachedResponse> {
    const { language, direction, messages } = translatorFor(chooseLanguage(query.language));
    const text = JSON.stringify({ data: { language, direction, messages }, error: null });
    return CachedResponse.of({ mediaType: PUBLIC_API.mediaType, text }, 'lasting');
  }

  @Get(PROJECT_PATH)
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(ProjectDto, "Read a portal's name, its look and what it offers")
  project(@CurrentVisit() { portal }: Visit): ProjectDto {
    const { name, color, url, logoId, ideas, comments, attachments } = portal;
    return {
      name,
      color,
      text_color: textColorOn(color),
      url,
      logo_url: logoId && uploadUrl(portal, logoId),
      ideas,
      comments,
      attachments,
      email_sign_in: portal.emailSignIn,
      requires_sign_in: portal.requiresSignIn,
    };
  }
}
