import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import { ApiKeysModule } from '../api-keys/api-keys.module.js';
import { Settings } from '../platform/config/settings.js';
import { TeamsModule } from '../teams/teams.module.js';
import { AccountAccessService } from './account/account-access.service.js';
import { AccountController } from './account/account.controller.js';
import { AccountService } from './account/account.service.js';
import { AdminTasksService } from './admin-tasks.service.js';
import { AccessGuard } from './guard/access.guard.js';
import { ScopeResolver } from './guard/scope-resolver.js';
import { SessionStrategy } from './sessions/session.strategy.js';
import { SessionsController } from './sessions/sessions.controller.js';
import { SessionsService } from './sessions/sessions.service.js';
import { signingKey } from './sessions/signing-key.js';
import { CodeSignInService } from './sign-in/code-sign-in.service.js';
import { CodesService } from './sign-in/codes.service.js';
import { PasswordSignInService } from './sign-in/password-sign-in.service.js';
import { RegistrationService } from './sign-in/registration.service.js';
import { SignInStateController } from './sign-in/sign-in-state.controller.js';
import { SignInController } from './sign-in/sign-in.controller.js';
import { OidcProvider } from './sso/oidc-provider.js';
import { SsoRedirectsController } from './sso/sso-redirects.controller.js';
import { SsoController } from './sso/sso.controller.js';
import { SsoService } from './sso/sso.service.js';
import { SecondFactorService } from './two-factor/second-factor.service.js';
import { TwoFactorController } from './two-factor/two-factor.controller.js';
import { TwoFactorService } from './two-factor/two-factor.service.js';

@Module({
  imports: [
    JwtModule.registerAsync({
      inject: [Settings],
      useFactory: (settings: Settings) => ({ secret: signingKey(settings) }),
    }),
    TeamsModule,
    ApiKeysModule,
  ],
  controllers: [
    SignInController,
    SignInStateController,
    AccountController,
    SessionsController,
    TwoFactorController,
    SsoController,
    SsoRedirectsController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    ScopeResolver,
    SessionsService,
    SessionStrategy,
    RegistrationService,
    CodesService,
    PasswordSignInService,
    CodeSignInService,
    AccountAccessService,
    AccountService,
    SecondFactorService,
    TwoFactorService,
    OidcProvider,
    SsoService,
    AdminTasksService,
  ],
  exports: [ScopeResolver],
})
export class AuthModule {}
