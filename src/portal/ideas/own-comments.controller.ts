import { Body, Controller, Delete, Param, Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { DeletedDto, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { DiscussionService } from './discussion.service.js';
import { EditCommentDto, PublicCommentDto } from './public-comment.dto.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/comments/:id`)
export class OwnCommentsController {
  constructor(private readonly discussion: DiscussionService) {}

  @Patch()
  @PublicApiRoute(VISITOR.wellFormed, 'feedback')
  @PublicApiReturns.data(PublicCommentDto, 'Edit your own comment')
  edit(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: EditCommentDto,
  ): Promise<PublicCommentDto> {
    return this.discussion.editComment(visit, id, input);
  }

  @Delete()
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(DeletedDto, 'Delete your own comment')
  async delete(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<DeletedDto> {
    await this.discussion.deleteComment(visit, id);
    return { deleted: true };
  }
}
