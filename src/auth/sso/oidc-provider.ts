import { Injectable } from '@nestjs/common';
import type * as Oidc from 'openid-client';
import { MIB } from '../../format/limits.js';
import { firstCharacters, toStorableText } from '../../format/text/characters.js';
import { isEmailAddress } from '../../format/values/email.js';
import { addMs, Clock, HOUR, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import { ClientAuthentication, type ProviderRequest } from './client-authentication.js';

const DISCOVERY_LIFETIME = HOUR;
const TIMEOUT_SECONDS = 10;

/** The values that tie a provider's answer to the browser that started the sign-in. */
export interface OidcChecks {
  state: string;
  nonce: string;
  codeVerifier: string;
}

export interface OidcIdentity {
  issuer: string;
  subject: string;
  /** `null` unless the provider says that it has verified the address, or the operator trusts it to have. */
  verifiedEmail: string | null;
  /** Google's claim `hd`: the domain of the organization that manages the account. */
  hostedDomain: string | null;
  name: string | null;
}

/** The operator's OpenID Connect provider: the authorization code flow with discovery and PKCE. */
@Injectable()
export class OidcProvider {
  private discovered?: { configuration: Oidc.Configuration; expiresAt: Date };
  private authentication?: ClientAuthentication;

  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly outbound: OutboundClient,
    private readonly publicUrl: PublicUrlService,
  ) {}

  async start(): Promise<{ url: string; checks: OidcChecks }> {
    const oidc = await loadLibrary();
    const checks = {
      state: oidc.randomState(),
      nonce: oidc.randomNonce(),
      codeVerifier: oidc.randomPKCECodeVerifier(),
    };
    const url = oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: this.redirectUri(),
      scope: 'openid email profile',
      state: checks.state,
      nonce: checks.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.codeVerifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, checks };
  }

  /** Takes the query string with which the provider sent the browser back. */
  async finish(query: string, { state, nonce, codeVerifier }: OidcChecks): Promise<OidcIdentity> {
    const oidc = await loadLibrary();
    const configuration = await this.configuration();
    const tokens = await oidc.authorizationCodeGrant(configuration, new URL(this.redirectUri() + query), {
      expectedState: state,
      expectedNonce: nonce,
      pkceCodeVerifier: codeVerifier,
    });
    const claims = tokens.claims();
    if (!claims) throw new Error('The provider sent no ID token.');
    // The standard lets a provider leave the address out of the ID token.
    const needsUserInfo =
      (claims.email === undefined || (claims.email_verified ?? claims.xms_edov) === undefined) &&
      configuration.serverMetadata().userinfo_endpoint !== undefined;
    const profile = needsUserInfo
      ? await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub)
      : claims;
    const hostedDomain = claims.hd ?? profile.hd;
    const isTrusted = this.settings.env.COPPER_OIDC_TRUST_EMAILS === 'on';
    return {
      issuer: claims.iss,
      subject: claims.sub,
      verifiedEmail: isTrusted ? addressIn(profile.email ?? claims.email) : verifiedEmailOf(profile),
      hostedDomain: typeof hostedDomain === 'string' ? hostedDomain.toLowerCase() : null,
      name:
        typeof profile.name === 'string'
          ? firstCharacters(toStorableText(profile.name).trim(), 100) || null
          : null,
    };
  }

  private redirectUri(): string {
    return this.publicUrl.of('/sso/callback');
  }

  private async configuration(): Promise<Oidc.Configuration> {
    const now = this.clock.now();
    if (this.discovered && this.discovered.expiresAt > now) return this.discovered.configuration;
    const oidc = await loadLibrary();
    const {
      COPPER_OIDC_ISSUER = '',
      COPPER_OIDC_CLIENT_ID = '',
      COPPER_OIDC_CLIENT_SECRET: secret,
    } = this.settings.env;
    const issuer = new URL(COPPER_OIDC_ISSUER);
    const configuration = await oidc.discovery(issuer, COPPER_OIDC_CLIENT_ID, undefined, oidc.None(), {
      [oidc.customFetch]: (url, { headers, body, signal }) => {
        const send = (request: ProviderRequest) => this.fetch(url, request, signal);
        // Only the token request has a body.
        if (!(body instanceof URLSearchParams)) return send({ headers });
        return this.authentication?.send(headers, body, send) ?? send({ headers, body: body.toString() });
      },
      timeout: TIMEOUT_SECONDS,
      execute: [
        oidc.enableNonRepudiationChecks,
        ...(issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : []),
      ],
    });
    const methods = configuration.serverMetadata().token_endpoint_auth_methods_supported;
    if (secret) this.authentication ??= new ClientAuthentication(COPPER_OIDC_CLIENT_ID, secret, methods);
    this.discovered = { configuration, expiresAt: addMs(now, DISCOVERY_LIFETIME) };
    return configuration;
  }

  /** Goes through the address guard and the operator's proxy, like every other request. */
  private async fetch(url: string, request: ProviderRequest, signal?: AbortSignal): Promise<Response> {
    const reply = await this.outbound.send(new URL(url), {
      ...request,
      signal: signal ?? AbortSignal.timeout(TIMEOUT_SECONDS * SECOND),
    });
    try {
      const bytes = await reply.read(MIB);
      if (!bytes) throw new Error('The provider sent more than 1 MiB.');
      return new Response(bytes.toString(), {
        status: reply.status,
        headers: { 'content-type': reply.headers['content-type'] ?? '' },
      });
    } finally {
      reply.close();
    }
  }
}

/** Loaded on first use, because most servers have no provider. */
const loadLibrary = () => import('openid-client');

/** Microsoft sends `xms_edov` in place of `email_verified`, and Amazon Cognito sends the boolean as text. */
function verifiedEmailOf({ email, email_verified, xms_edov }: Record<string, unknown>): string | null {
  const verdict = email_verified ?? xms_edov;
  return verdict === true || verdict === 'true' || verdict === '1' ? addressIn(email) : null;
}

function addressIn(email: unknown): string | null {
  // Lower-casing turns a few other letters, such as the Kelvin sign, into ASCII ones, and so into another address.
  if (typeof email !== 'string' || /[\u212a\u212b\u2126]/.test(email)) return null;
  const address = email.trim().toLowerCase();
  return isEmailAddress(address) ? address : null;
}
