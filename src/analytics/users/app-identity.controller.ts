import { Body, Controller, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { AppRoute, CurrentApp } from '../apps/app-key.guard.js';
import type { CallingApp } from '../apps/app.js';
import { AppIdentityService, withoutEmptyValues } from './app-identity.service.js';
import { ClaimDto, SetPropertiesDto } from './app-user.dto.js';

@ApiExcludeController()
@Controller('v1/identity')
export class AppIdentityController {
  constructor(private readonly identity: AppIdentityService) {}

  @Post('claim')
  @AppRoute('client')
  async claim(@CurrentApp() app: CallingApp, @Body() input: ClaimDto): Promise<object> {
    return { claimed: true, events_reassigned_count: await this.identity.claim(app, input) };
  }

  /** Only a server's key stays secret. Any other would let everyone read a user's properties, so it gets back what it sent. */
  @Post('properties')
  @AppRoute('client')
  async setProperties(@CurrentApp() app: CallingApp, @Body() input: SetPropertiesDto): Promise<object> {
    const merged = await this.identity.setProperties(app, input);
    return {
      updated: true,
      properties: app.platform === 'backend' ? merged : withoutEmptyValues(input.properties),
    };
  }

  /** Copper does not ask Apple. This answer makes the SDK stop asking. */
  @Post('attribution/apple-search-ads')
  @AppRoute('client')
  attribute(): object {
    return { attributed: false, pending: false, properties: { attribution_source: 'none' } };
  }
}
