import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ChooseTopicsDto, TopicChoicesDto } from '../../messaging/topics/topic.dto.js';
import { DeletedDto, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import {
  AskForLinkDto,
  PreferencesDto,
  PublicDeviceDto,
  PublicLinkDto,
  PushKeyDto,
  RegisterAppDto,
  SubscribeToPushDto,
} from './public-messaging.dto.js';
import { PublicMessagingService } from './public-messaging.service.js';
import { UserAgent } from './user-agent.js';

@ApiTags('Public')
@Controller(PROJECT_PATH)
export class PublicMessagingController {
  constructor(private readonly messaging: PublicMessagingService) {}

  @Get('push/key')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(PushKeyDto, 'Read the key with which a browser subscribes to pushes')
  pushKey(@CurrentVisit() visit: Visit): Promise<PushKeyDto> {
    return this.messaging.pushKey(visit);
  }

  @Post('push/subscriptions')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.created(
    PublicDeviceDto,
    'Subscribe a browser. The same endpoint again is the same device',
  )
  subscribe(
    @CurrentVisit() visit: Visit,
    @Body() input: SubscribeToPushDto,
    @UserAgent() userAgent?: string,
  ): Promise<PublicDeviceDto> {
    return this.messaging.subscribeToPush(visit, input, userAgent);
  }

  @Post('devices')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.created(PublicDeviceDto, "Register a mobile app's device token")
  register(@CurrentVisit() visit: Visit, @Body() input: RegisterAppDto): Promise<PublicDeviceDto> {
    return this.messaging.registerApp(visit, input);
  }

  @Delete('devices/:id')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(DeletedDto, 'Unsubscribe one of your devices')
  async unsubscribe(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<DeletedDto> {
    await this.messaging.unsubscribe(visit, id);
    return { deleted: true };
  }

  @Post('device-links')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.created(PublicLinkDto, 'Ask for the link that subscribes your chat, phone or address')
  link(@CurrentVisit() visit: Visit, @Body() input: AskForLinkDto): Promise<PublicLinkDto> {
    return this.messaging.link(visit, input);
  }

  @Get('preferences')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(PreferencesDto, 'Read the channels on offer, and your devices and topics')
  preferences(@CurrentVisit() visit: Visit): Promise<PreferencesDto> {
    return this.messaging.preferences(visit);
  }

  @Post('preferences')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(TopicChoicesDto, 'Choose your topics')
  choose(@CurrentVisit() visit: Visit, @Body() { topics }: ChooseTopicsDto): Promise<TopicChoicesDto> {
    return this.messaging.choose(visit, topics);
  }
}
