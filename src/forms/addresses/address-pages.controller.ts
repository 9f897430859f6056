import { Controller, Get, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Access } from '../../platform/access/access.js';
import { buttonPage, messagePage } from '../../platform/html/message-page.js';
import { ENGLISH } from '../../platform/i18n/translator.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { sendPage } from '../endpoint/form-pages.js';
import { addressPath } from './form-address.dto.js';
import { FormAddressesService } from './form-addresses.service.js';

/** The pages behind the links in mails to addresses outside the team. Like those mails, they are in English. */
@ApiExcludeController()
@Controller()
@RateLimit('formReadsByIp')
export class AddressPagesController {
  constructor(private readonly addresses: FormAddressesService) {}

  @Get(addressPath(':token', 'confirm'))
  @Access('public')
  async askToConfirm(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const siteName = await this.addresses.siteNameOf(token);
    sendPage(reply, buttonPage(ENGLISH, `Receive form submissions from ${siteName}?`, 'Confirm'));
  }

  @Post(addressPath(':token', 'confirm'))
  @Access('public')
  async confirm(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const siteName = await this.addresses.setConfirmed(token, true);
    sendPage(reply, messagePage(ENGLISH, `You will receive form submissions from ${siteName}`, null));
  }

  @Get(addressPath(':token', 'stop'))
  @Access('public')
  async askToStop(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const siteName = await this.addresses.siteNameOf(token);
    sendPage(reply, buttonPage(ENGLISH, `Stop receiving form submissions from ${siteName}?`, 'Stop'));
  }

  @Post(addressPath(':token', 'stop'))
  @Access('public')
  async stop(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const siteName = await this.addresses.setConfirmed(token, false);
    sendPage(
      reply,
      messagePage(ENGLISH, `You will no longer receive form submissions from ${siteName}`, null),
    );
  }
}
