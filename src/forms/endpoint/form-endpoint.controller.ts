import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Access } from '../../platform/access/access.js';
import { readAsset } from '../../platform/html/html.js';
import { translatorOf } from '../../platform/html/request-language.js';
import { IdParam } from '../../platform/http/operation.js';
import { Problem } from '../../platform/http/problem.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { CHALLENGE_BITS, Challenges } from '../spam/challenges.js';
import { isFromScript, sendPage, thankYouPage, wantsPage } from './form-pages.js';
import { requireSenderCookie } from './form-presses.js';
import { SubmissionIntake } from './submission-intake.js';

const SCRIPT = readAsset('form-guard.js');

@ApiExcludeController()
@Controller('f')
export class FormEndpointController {
  constructor(
    private readonly intake: SubmissionIntake,
    private readonly challenges: Challenges,
  ) {}

  @Get('form.js')
  @Access('public')
  script(@Res() reply: FastifyReply): void {
    void reply
      .type('text/javascript; charset=utf-8')
      .header('cache-control', 'public, max-age=3600')
      .send(SCRIPT);
  }

  @Get(':id/challenge')
  @Access('public')
  @RateLimit('formReadsByIp')
  async challenge(@IdParam('form') id: string): Promise<{ challenge: string | null; bits: number }> {
    const { requiresChallenge } = await this.intake.findOpenForm(id);
    return { challenge: requiresChallenge ? this.challenges.create(id) : null, bits: CHALLENGE_BITS };
  }

  /** What a form without `method="post"` asks for. */
  @Get(':id')
  @Access('public')
  explain(@Res({ passthrough: true }) reply: FastifyReply): never {
    reply.header('allow', 'POST');
    throw new Problem(405, 'method_not_allowed', 'Nothing was sent. The form needs method="post".');
  }

  @Post(':id')
  @Access('public')
  async submit(
    @IdParam('form') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    requireSenderCookie(reply);
    const { form, pageUrl } = await this.intake.receive(id, request);
    if (form.redirectUrl && !isFromScript(request)) void reply.redirect(new URL(form.redirectUrl).href, 303);
    else if (wantsPage(request)) sendPage(reply, thankYouPage(translatorOf(request), form, pageUrl));
    else void reply.status(200).send({ ok: true });
  }
}
