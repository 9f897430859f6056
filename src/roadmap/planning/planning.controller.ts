import { Body, Controller, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { IfMatch, WithETag, type VersionCheck } from '../../platform/http/versioning.js';
import {
  MoveItemDto,
  PlanItemsDto,
  PlannedItemsDto,
  PlanningDto,
  UpdatePlanningDto,
} from './planning.dto.js';
import { PlanningService } from './planning.service.js';

@ApiTags('Planning')
@Controller(TEAM_PATH)
export class PlanningController {
  constructor(private readonly planning: PlanningService) {}

  @Get('sites/:site/roadmap-items/:id/planning')
  @Access('roadmap:read')
  @ApiReturns.one(PlanningDto, "Read an item's assignee, category, target date and internal notes")
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('item') id: string): Promise<PlanningDto> {
    return this.planning.get(scope, id);
  }

  @Patch('sites/:site/roadmap-items/:id/planning')
  @Access('roadmap:write')
  @ApiReturns.one(PlanningDto, 'Change them, also on a synced item')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Body() input: UpdatePlanningDto,
    @IfMatch() check: VersionCheck,
  ): Promise<PlanningDto> {
    return this.planning.update(scope, id, input, check);
  }

  @Post('roadmap-items/plan')
  @Access('roadmap:write')
  @ApiReturns.one(
    PlannedItemsDto,
    'Give many items an assignee, a category or a target date: all of them, or none',
  )
  updateMany(@Scope() scope: TeamScope, @Body() input: PlanItemsDto): Promise<PlannedItemsDto> {
    return this.planning.updateMany(scope, input);
  }

  @Post('roadmap-items/:id/move')
  @Access('roadmap:write')
  @ApiReturns.done('Put an item above or below another in the order of the board')
  move(@Scope() scope: TeamScope, @IdParam('item') id: string, @Body() input: MoveItemDto): Promise<void> {
    return this.planning.move(scope, id, input);
  }
}
