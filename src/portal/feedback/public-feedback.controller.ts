import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  Headers,
  Param,
  Patch,
  Post,
  StreamableFile,
} from '@nestjs/common';
import { ApiHeader, ApiQuery, ApiTags } from '@nestjs/swagger';
import { ApiReturns } from '../../platform/http/operation.js';
import { ApiEnvelopeErrors, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import {
  CloseThreadDto,
  EditOwnMessageDto,
  OpenThreadDto,
  PostMessageDto,
  PublicFeedbackDto,
  PublicMessageDto,
  PublicThreadDto,
  SubmitFeedbackDto,
  SubmittedDto,
} from './public-feedback.dto.js';
import { PublicFeedbackService } from './public-feedback.service.js';
import { ThreadStreams } from './thread-streams.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/feedback`)
export class PublicFeedbackController {
  constructor(
    private readonly feedback: PublicFeedbackService,
    private readonly streams: ThreadStreams,
  ) {}

  @Post()
  @PublicApiRoute(VISITOR.wellFormedIfSent, 'feedback')
  @PublicApiReturns.created(SubmittedDto, 'Send feedback')
  submit(@CurrentVisit() visit: Visit, @Body() input: SubmitFeedbackDto): Promise<SubmittedDto> {
    return this.feedback.submit(visit, input);
  }

  @Get()
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data([PublicFeedbackDto], "List this visitor's feedback, newest first")
  list(@CurrentVisit() visit: Visit): Promise<PublicFeedbackDto[]> {
    return this.feedback.list(visit);
  }

  @Get('find')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data(
    OpenThreadDto,
    "Find this visitor's open thread, the last active if there are several",
  )
  findOpen(@CurrentVisit() visit: Visit): Promise<OpenThreadDto> {
    return this.feedback.findOpen(visit);
  }

  @Get(':id')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data(PublicThreadDto, 'Read a thread with its messages')
  thread(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<PublicThreadDto> {
    return this.feedback.thread(visit, id);
  }

  @Post(':id/messages')
  @PublicApiRoute(VISITOR.required, 'feedback')
  @PublicApiReturns.created(PublicMessageDto, 'Add a message to a thread')
  post(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: PostMessageDto,
  ): Promise<PublicMessageDto> {
    return this.feedback.post(visit, id, input);
  }

  @Patch(':id/messages/:messageId')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(PublicMessageDto, "Edit one of this visitor's messages")
  editMessage(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Param('messageId') messageId: string,
    @Body() input: EditOwnMessageDto,
  ): Promise<PublicMessageDto> {
    return this.feedback.editMessage(visit, id, messageId, input);
  }

  @Delete(':id/messages/:messageId')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(SubmittedDto, "Delete one of this visitor's messages")
  async deleteMessage(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Param('messageId') messageId: string,
  ): Promise<SubmittedDto> {
    await this.feedback.deleteMessage(visit, id, messageId);
    return { id: messageId };
  }

  @Post(':id/close')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(PublicFeedbackDto, 'Resolve or close a thread')
  close(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: CloseThreadDto,
  ): Promise<PublicFeedbackDto> {
    return this.feedback.close(visit, id, input);
  }

  @Get(':id/stream')
  @PublicApiRoute({ ...VISITOR.required, inQuery: true })
  @ApiReturns.download(['text/event-stream'], 'Follow a thread as server-sent events')
  @ApiEnvelopeErrors()
  @ApiQuery({
    name: 'user_id',
    required: false,
    description: "The visitor's id, since EventSource sends no headers.",
  })
  @ApiQuery({ name: 'token', required: false, description: "A person's token, likewise." })
  @ApiHeader({ name: 'last-event-id', required: false })
  @Header('x-accel-buffering', 'no')
  @Header('cache-control', 'no-cache, no-transform')
  async stream(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Headers('last-event-id') lastEventId?: string,
  ): Promise<StreamableFile> {
    return new StreamableFile(await this.streams.open(visit, id, lastEventId), { type: 'text/event-stream' });
  }
}
