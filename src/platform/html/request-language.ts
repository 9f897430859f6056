import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { requestOf } from '../access/access.js';
import { chooseLanguage, type Translator, translatorFor } from '../i18n/translator.js';

export const translatorOf = ({ headers }: FastifyRequest): Translator =>
  translatorFor(chooseLanguage(headers['accept-language']));

/** For a page that belongs to no portal, and so has no visit. */
export const CurrentTranslator = createParamDecorator((_: unknown, context) =>
  translatorOf(requestOf(context)),
);
