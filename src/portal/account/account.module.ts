import { Module } from '@nestjs/common';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicAccountController } from './account.controller.js';
import { OwnDataService } from './own-data.service.js';
import { SignInService } from './sign-in.service.js';

@Module({
  imports: [PortalCoreModule],
  controllers: [PublicAccountController],
  providers: [SignInService, OwnDataService],
  exports: [SignInService, OwnDataService],
})
export class AccountModule {}
