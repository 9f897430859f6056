import { Body, Controller, Delete, Param, Patch, Post } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { ItemDetailDto } from '../item.dto.js';
import { DescriptionRenderer } from '../items/description-renderer.js';
import {
  BatchDto,
  BatchResultDto,
  CreateItemDto,
  PreviewDto,
  RenderedDto,
  TickTaskDto,
  UpdateItemDto,
} from './manual-item.dto.js';
import { ManualItemsService } from './manual-items.service.js';

@ApiTags('Manual items')
@Controller(`${SITE_PATH}/roadmap-items`)
export class ManualItemsController {
  constructor(
    private readonly items: ManualItemsService,
    private readonly descriptions: DescriptionRenderer,
  ) {}

  @Post()
  @Access('roadmap:write')
  @ApiReturns.created(ItemDetailDto, 'Create a manual item')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateItemDto): Promise<ItemDetailDto> {
    return this.items.create(scope, input);
  }

  @Post('batch')
  @Access('roadmap:write')
  @ApiReturns.one(BatchResultDto, 'Change many items: all of them, or none')
  batch(@Scope() scope: SiteScope, @Body() input: BatchDto): Promise<BatchResultDto> {
    return this.items.batch(scope, input);
  }

  @Post('preview')
  @Access('roadmap:write')
  @ApiReturns.one(RenderedDto, 'Render a description, and store nothing')
  async preview(@Scope() scope: SiteScope, @Body() input: PreviewDto): Promise<RenderedDto> {
    return { descriptionHtml: await this.descriptions.render(scope, input) };
  }

  @Patch(':id')
  @Access('roadmap:write')
  @ApiReturns.one(ItemDetailDto, 'Edit a manual item')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Body() input: UpdateItemDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ItemDetailDto> {
    return this.items.act(scope, id, 'update', check, input);
  }

  @Patch(':id/tasks/:index')
  @Access('roadmap:write')
  @ApiReturns.one(ItemDetailDto, 'Tick or untick one task')
  @ApiParam({
    name: 'index',
    type: 'integer',
    description: 'Counted from 0, as `data-task` in `descriptionHtml` is.',
  })
  @WithETag()
  tick(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Param('index') index: string,
    @Body() { done }: TickTaskDto,
    @IfMatch() check: VersionCheck,
  ): Promise<ItemDetailDto> {
    return this.items.tick(scope, id, Number(index), done, check);
  }

  @Delete(':id')
  @Access('roadmap:write')
  @ApiReturns.nothing('Mark a manual item removed')
  async delete(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    await this.items.act(scope, id, 'delete', check);
  }

  @Post(':id/restore')
  @Access('roadmap:write')
  @ApiReturns.one(ItemDetailDto, 'Bring a deleted manual item back')
  @WithETag()
  restore(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<ItemDetailDto> {
    return this.items.act(scope, id, 'restore', check);
  }

  @Post(':id/hand-over')
  @Access('roadmap:write')
  @ApiReturns.one(ItemDetailDto, 'Let the endpoint own a manual item from now on')
  @WithETag()
  handOver(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<ItemDetailDto> {
    return this.items.act(scope, id, 'hand-over', check);
  }

  @Post(':id/take-over')
  @Access('roadmap:write')
  @ApiReturns.one(ItemDetailDto, 'Make a synced item manual, also a removed one')
  @WithETag()
  takeOver(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<ItemDetailDto> {
    return this.items.act(scope, id, 'take-over', check);
  }
}
