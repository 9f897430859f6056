import { Body, Controller, Delete, Get, Patch, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { SECOND } from '../../platform/clock.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import {
  ApiEnvelopeErrors,
  DeletedDto,
  pageInEnvelope,
  PublicApiReturns,
  PublicPageQuery,
} from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { NoticeDto } from '../subscriptions/subscription.dto.js';
import {
  AskToSignInDto,
  OwnActivityDto,
  PersonSessionDto,
  ProfileDto,
  SignedOutDto,
  SignInCodeDto,
  toProfileDto,
  UpdateProfileDto,
} from './account.dto.js';
import { OwnDataService } from './own-data.service.js';
import { SignInService } from './sign-in.service.js';

@ApiTags('Public')
@Controller(PROJECT_PATH)
export class PublicAccountController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly signIn: SignInService,
    private readonly ownData: OwnDataService,
  ) {}

  @Post('sign-in')
  @PublicApiRoute(VISITOR.signingIn, 'write')
  @PublicApiReturns.data(NoticeDto, 'Mail a code and a link with which a visitor proves an address')
  async askToSignIn(@CurrentVisit() visit: Visit, @Body() input: AskToSignInDto): Promise<NoticeDto> {
    await this.signIn.askToSignIn(visit, input);
    return { message: translatorFor(visit.language)('signIn.checkMail') };
  }

  @Post('sign-in/code')
  @PublicApiRoute(VISITOR.signingIn, 'write')
  @PublicApiReturns.data(
    PersonSessionDto,
    'Exchange the mailed code for a token, and merge this visitor into its person',
  )
  async signInWithCode(
    @CurrentVisit() visit: Visit,
    @Body() input: SignInCodeDto,
  ): Promise<PersonSessionDto> {
    const { person, session } = await this.signIn.withCode(visit, input);
    return {
      token: session.token,
      expires_in: session.lifetime / SECOND,
      profile: toProfileDto({ person, isSignedIn: true }),
    };
  }

  @Post('sign-out')
  @PublicApiRoute(VISITOR.signingIn, 'write')
  @PublicApiReturns.data(
    SignedOutDto,
    'End the session whose token is sent, and the pushes to this browser or app',
  )
  async signOut(@CurrentVisit() visit: Visit): Promise<SignedOutDto> {
    await this.signIn.signOut(visit);
    return { signed_out: true };
  }

  @Get('me')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data(ProfileDto, "Read this person's profile")
  profile(@CurrentVisit() visit: Visit): ProfileDto {
    return toProfileDto(visit);
  }

  @Patch('me')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(ProfileDto, "Change this person's name, language or mail")
  update(@CurrentVisit() visit: Visit, @Body() input: UpdateProfileDto): Promise<ProfileDto> {
    return this.ownData.update(visit, input);
  }

  @Get('me/activity')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.page(OwnActivityDto, 'List all that this person did, newest first')
  listActivity(@CurrentVisit() visit: Visit, @Query() query: PublicPageQuery): Promise<CachedResponse> {
    return this.responses.forVisit(
      visit,
      pageInEnvelope(`${visit.portal.apiPath}/me/activity`, query, () =>
        this.ownData.listActivity(visit, query),
      ),
    );
  }

  @Get('me/export')
  @PublicApiRoute(VISITOR.required)
  @ApiReturns.download(['application/json'], "Download this person's data")
  @ApiEnvelopeErrors()
  export(@CurrentVisit() visit: Visit): Promise<StreamableFile> {
    return this.ownData.export(visit);
  }

  @Delete('me')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(DeletedDto, 'Erase this person, with their votes, comments and feedback')
  async erase(@CurrentVisit() visit: Visit): Promise<DeletedDto> {
    await this.ownData.erase(visit);
    return { deleted: true };
  }
}
