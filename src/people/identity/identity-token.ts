import { createSecretKey } from 'node:crypto';
import { JwtService } from '@nestjs/jwt';
import {
  findPropertyNameError,
  findPropertyValueError,
  PERSON_LIMITS,
  type PropertyChanges,
} from '../../format/people/person-fields.js';
import { firstCharacters, isLongerThan, toStorableText } from '../../format/text/characters.js';
import { isObject, type JsonObject } from '../../format/text/json.js';
import { isEmailAddress } from '../../format/values/email.js';
import { SECOND } from '../../platform/clock.js';
import { type Problem, unauthorized } from '../../platform/http/problem.js';
import { chooseLanguage } from '../../platform/i18n/translator.js';

/** What a site's token says about its user. A field is left out if the token has no usable value for it. */
export interface TokenClaims {
  externalId: string;
  email?: string;
  name?: string;
  language?: string;
  properties?: PropertyChanges;
}

/** In seconds, this is more than 3,000 years from now. A token with `exp` in milliseconds would never expire. */
const MAX_EXPIRY = 1e11;

const jwt = new JwtService();

export const invalidToken = (reason: string): Problem =>
  unauthorized(`The token ${reason}.`, 'invalid_token');

export const looksLikeJwt = (token: string): boolean => /^[\w-]+\.[\w-]+\.[\w-]*$/.test(token);

/** The payload, whatever its times say, if one of the secrets has signed it with HS256. */
export function payloadIfSigned(token: string, secrets: string[]): JsonObject | null {
  for (const secret of secrets) {
    try {
      const payload: unknown = jwt.verify(token, {
        secret: createSecretKey(Buffer.from(secret)),
        algorithms: ['HS256'],
        ignoreExpiration: true,
        ignoreNotBefore: true,
      });
      if (isObject(payload)) return payload;
    } catch {
      // The next secret may be the right one.
    }
  }
  return null;
}

export function readClaims(payload: JsonObject, now: Date): TokenClaims {
  const { sub, exp, nbf, email, email_verified, name, locale, properties } = payload;
  const seconds = now.getTime() / SECOND;
  if (typeof exp !== 'number' || exp > MAX_EXPIRY) throw invalidToken('must have exp, in seconds since 1970');
  if (exp <= seconds) throw invalidToken('has expired');
  // The site's clock may be a little ahead.
  if (typeof nbf === 'number' && nbf > seconds + 60) throw invalidToken('is not valid yet');

  const externalId = typeof sub === 'string' ? sub : Number.isSafeInteger(sub) ? String(sub) : '';
  // An id is never repaired or shortened, because two users could then become one.
  if (
    externalId.trim() === '' ||
    toStorableText(externalId) !== externalId ||
    isLongerThan(externalId, PERSON_LIMITS.externalIdCharacters)
  )
    throw invalidToken(
      `must have sub, with the user's id in 1 to ${PERSON_LIMITS.externalIdCharacters} characters`,
    );

  const textOf = (value: unknown) => (typeof value === 'string' ? toStorableText(value).trim() : '');
  const address = textOf(email).toLowerCase();
  const isVouchedFor = email_verified === undefined || email_verified === true || email_verified === 'true';
  return {
    externalId,
    email: isVouchedFor && isEmailAddress(address) ? address : undefined,
    name: firstCharacters(textOf(name), PERSON_LIMITS.nameCharacters) || undefined,
    language: chooseLanguage(textOf(locale)) ?? undefined,
    properties: properties === undefined || properties === null ? undefined : readProperties(properties),
  };
}

function readProperties(claim: unknown): PropertyChanges {
  if (!isObject(claim)) throw invalidToken('must have properties as an object');
  const entries = Object.entries(claim).map(([name, value]) => {
    const fault = findPropertyNameError(toStorableText(name)) || findPropertyValueError(value);
    if (fault) throw invalidToken(`has a property, "${firstCharacters(name, 100)}", that ${fault}`);
    return [toStorableText(name), typeof value === 'string' ? toStorableText(value) : value];
  });
  return Object.fromEntries(entries) as PropertyChanges;
}
