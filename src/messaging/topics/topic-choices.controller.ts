import { Body, Controller, Get, Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { TopicChoicesService } from './topic-choices.service.js';
import { ChooseTopicsDto, TopicChoicesDto } from './topic.dto.js';

@ApiTags('Topics')
@Controller(`${SITE_PATH}/people/:id/topics`)
export class TopicChoicesController {
  constructor(private readonly choices: TopicChoicesService) {}

  @Get()
  @Access('people:read')
  @ApiReturns.one(TopicChoicesDto, 'Read which topics a person gets')
  get(@Scope() scope: SiteScope, @IdParam('person') id: string): Promise<TopicChoicesDto> {
    return this.choices.getForTeam(scope, id);
  }

  @Patch()
  @Access('people:write')
  @ApiReturns.one(TopicChoicesDto, 'Pass on the choices that a person has made elsewhere')
  choose(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @Body() input: ChooseTopicsDto,
  ): Promise<TopicChoicesDto> {
    return this.choices.chooseForTeam(scope, id, input);
  }
}
