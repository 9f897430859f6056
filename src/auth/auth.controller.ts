import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, CurrentCaller } from '../platform/access/access.js';
import type { Caller } from '../platform/access/scope.js';
import { Gives } from '../platform/http/operation.js';
import { LogInDto, SessionDto, SignedUpDto, SignUpDto, WhoAmIDto } from './auth.dto.js';
import { AuthService } from './auth.service.js';

@ApiTags('Sign-in')
@Controller('api/v1/auth')
export class AuthController {
  constructor(private readonly auth: AuthService) {}

  @Post('signup')
  @Access('public')
  @Gives.created(SignedUpDto, 'Make an account and its first team')
  signUp(@Body() input: SignUpDto): Promise<SignedUpDto> {
    return this.auth.signUp(input);
  }

  @Post('login')
  @Access('public')
  @Gives.one(SessionDto, 'Log in with a password')
  logIn(@Body() input: LogInDto): Promise<SessionDto> {
    return this.auth.logIn(input);
  }

  @Get('whoami')
  @Access('caller')
  @Gives.one(WhoAmIDto, 'Who is calling')
  whoAmI(@CurrentCaller() caller: Caller): Promise<WhoAmIDto> {
    return this.auth.whoAmI(caller);
  }
}
