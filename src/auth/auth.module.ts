import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import { ApiKeysModule } from '../api-keys/api-keys.module.js';
import { Settings } from '../platform/config/settings.js';
import { TeamsModule } from '../teams/teams.module.js';
import { AccountAccess } from './account/account-access.js';
import { AccountController } from './account/account.controller.js';
import { AccountService } from './account/account.service.js';
import { AccessGuard } from './guard/access.guard.js';
import { ScopeResolver } from './guard/scope-resolver.js';
import { OperatorTasks } from './operator-tasks.js';
import { SessionStrategy } from './sessions/session.strategy.js';
import { SessionsService } from './sessions/sessions.service.js';
import { CodeSignInService } from './sign-in/code-sign-in.service.js';
import { CodesService } from './sign-in/codes.service.js';
import { PasswordSignInService } from './sign-in/password-sign-in.service.js';
import { Registry } from './sign-in/registry.js';
import { SignInStateController } from './sign-in/sign-in-state.controller.js';
import { SignInController } from './sign-in/sign-in.controller.js';

@Module({
  imports: [
    JwtModule.registerAsync({
      inject: [Settings],
      useFactory: ({ env }: Settings) => ({ secret: env.COPPER_JWT_SECRET }),
    }),
    TeamsModule,
    ApiKeysModule,
  ],
  controllers: [SignInController, SignInStateController, AccountController],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    ScopeResolver,
    SessionsService,
    SessionStrategy,
    Registry,
    CodesService,
    PasswordSignInService,
    CodeSignInService,
    AccountAccess,
    AccountService,
    OperatorTasks,
  ],
})
export class AuthModule {}
