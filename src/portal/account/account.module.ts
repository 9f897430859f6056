import { Module } from '@nestjs/common';
import { SignInModule } from '../../sign-in/sign-in.module.js';
import { PortalCoreModule } from '../core/core.module.js';
import { PublicAccountController } from './account.controller.js';
import { PortalBotSignIn } from './bot-sign-in.service.js';
import { OwnDataService } from './own-data.service.js';
import { SignInService } from './sign-in.service.js';

@Module({
  imports: [PortalCoreModule, SignInModule],
  controllers: [PublicAccountController],
  providers: [PortalBotSignIn, SignInService, OwnDataService],
  exports: [PortalBotSignIn, SignInService, OwnDataService],
})
export class AccountModule {}
