import { readFileSync } from 'node:fs';
import { Controller, Get } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/access/access.js';
import { Output } from '../../platform/http/output.js';
import { packagePath } from '../../platform/package-info.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { textColorOn } from '../core/color.js';
import { CachedResponse, SendsCachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit, PublicRoute } from '../core/visit.js';

class ProjectDto {
  @Output.text() name!: string;
  @Output.text() color!: string;
  @Output.text({ description: 'Black or white, for text on `color`.' }) text_color!: string;
  @Output.text({ description: 'Its public page.' }) url!: string;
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

  @Get(PROJECT_PATH)
  @PublicRoute('read')
  @PublicApiReturns.data(ProjectDto, "Read a portal's name and colour")
  project(@CurrentVisit() { portal: { name, color, url } }: Visit): ProjectDto {
    return { name, color, text_color: textColorOn(color), url };
  }
}
