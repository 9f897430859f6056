import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { JwtModule } from '@nestjs/jwt';
import { Settings } from '../platform/config/settings.js';
import { TeamsModule } from '../teams/teams.module.js';
import { AccessGuard } from './access.guard.js';
import { AuthController } from './auth.controller.js';
import { AuthService } from './auth.service.js';
import { ScopeResolver } from './scope-resolver.js';
import { SessionStrategy } from './session.strategy.js';
import { SessionsService } from './sessions.service.js';

@Module({
  imports: [
    JwtModule.registerAsync({
      inject: [Settings],
      useFactory: ({ env }: Settings) => ({ secret: env.COPPER_JWT_SECRET }),
    }),
    TeamsModule,
  ],
  controllers: [AuthController],
  providers: [
    AuthService,
    SessionsService,
    SessionStrategy,
    ScopeResolver,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
})
export class AuthModule {}
