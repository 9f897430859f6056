import { Body, Controller, Delete, Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import { EditMessageDto, MessageDto } from './feedback.dto.js';
import { TriageService } from './triage.service.js';

@ApiTags('Feedback')
@Controller(`${SITE_PATH}/feedback-messages/:id`)
export class FeedbackMessagesController {
  constructor(private readonly triage: TriageService) {}

  @Patch()
  @Access('feedback:write')
  @ApiReturns.one(MessageDto, 'Edit a reply or a note of your own')
  edit(
    @Scope() scope: SiteScope,
    @IdParam('message') id: string,
    @Body() input: EditMessageDto,
  ): Promise<MessageDto> {
    return this.triage.editMessage(scope, id, input);
  }

  @Delete()
  @Access('feedback:write')
  @ApiReturns.nothing('Delete a message of a thread, with its attachments')
  delete(@Scope() scope: SiteScope, @IdParam('message') id: string): Promise<void> {
    return this.triage.deleteMessage(scope, id);
  }
}
