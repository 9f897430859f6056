import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import type { QuotaDeclaration } from '../features/feature.js';
import { type Quota, QUOTAS } from '../limits/quotas.js';
import { OperatorError } from '../operator-error.js';
import { parseNetwork } from '../outbound/address-policy.js';
import { parseProxyUrl } from '../outbound/proxy-settings.js';
import { parseKey } from '../secrets/keyring.js';

// No message quotes a value, because a secret pasted into the wrong variable would then be printed.

const wholeNumber = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, { error })
    .transform(Number)
    .pipe(z.number().min(min, { error }).max(max, { error }));
};

const oneOf = <const Values extends readonly [string, ...string[]]>(...values: Values) =>
  z.enum(values, { error: `must be one of ${values.join(', ')}` });

const url = (protocols: string[], example: string) =>
  z.string().refine((text) => protocols.includes(URL.parse(text)?.protocol.slice(0, -1) ?? ''), {
    error: `must be a URL such as ${example}`,
  });

const listOf = <Entry>(parse: (text: string) => Entry | null, expected: string) =>
  z.string().transform((text, context) =>
    text.split(/\s*[,\s]\s*/).flatMap((part, index) => {
      const entry = parse(part);
      if (entry === null && (part !== '' || index === 0)) {
        context.addIssue({ code: 'custom', message: `entry ${index + 1} must be ${expected}` });
      }
      return entry === null ? [] : [entry];
    }),
  );

const networks = listOf(parseNetwork, 'an address or a CIDR range such as 10.0.0.0/8').default([]);

const proxyUrl = z
  .string()
  .transform((text) => parseProxyUrl(text))
  .pipe(z.instanceof(URL, { error: 'must be an HTTP proxy, such as http://proxy.internal:3128' }))
  .optional();

const PROXY_SETTINGS = z.object({
  HTTP_PROXY: proxyUrl,
  HTTPS_PROXY: proxyUrl,
  NO_PROXY: z.string().optional(),
});

/** Where a provider's API is. Tests and relays change it. */
const providerUrl = (usual: string) =>
  url(['http', 'https'], usual)
    .transform((text) => text.replace(/\/+$/, ''))
    .default(usual);

const parseOrigin = (text: string) =>
  /^https?:\/\/[^/]+\/?$/.test(text) ? (URL.parse(text)?.origin ?? null) : null;

const parseDomain = (text: string) => (/^[a-z\d-]+(?:\.[a-z\d-]+)+$/i.test(text) ? text.toLowerCase() : null);

function parseDnsServer(text: string): string | null {
  const withPort = URL.parse(`dns://${text}`);
  const host =
    withPort?.host === text && withPort.port !== '0' ? withPort.hostname.replace(/^\[|\]$/g, '') : text;
  return isIP(host) ? text : null;
}

const quotaSetting = ({ min = 0, default: limit }: QuotaDeclaration) => wholeNumber(min, 1e9).default(limit);

const quotaSettings = Object.fromEntries(
  Object.values(QUOTAS).map((quota) => [quota.setting, quotaSetting(quota)]),
) as Record<(typeof QUOTAS)[Quota]['setting'], ReturnType<typeof quotaSetting>>;

export const ENVIRONMENT = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(3000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(?:ql)?:\/\//, {
      error: 'must be a URL such as postgresql://user:password@host:5432/copper',
    })
    .optional(),
  COPPER_DATABASE_POOL_SIZE: wholeNumber(2, 500).default(10),
  COPPER_DATA_DIR: z
    .string()
    .transform((path) => resolve(path))
    .default(envPaths('copper', { suffix: '' }).data),
  COPPER_POSTGRES_BIN_DIR: z
    .string()
    .transform((path) => resolve(path))
    .optional(),
  COPPER_ENCRYPTION_KEYS: listOf(
    parseKey,
    '32 bytes in Base64 or hex, as `openssl rand -base64 32` prints',
  ).optional(),
  COPPER_JWT_SECRET: z.string().min(32, { error: 'must have at least 32 characters' }).optional(),
  COPPER_ROLE: oneOf('all', 'api', 'worker').default('all'),
  COPPER_PUBLIC_URL: url(['http', 'https'], 'https://copper.example.com')
    .transform((text) => text.replace(/\/+$/, ''))
    .optional(),
  COPPER_LOG_LEVEL: oneOf('debug', 'info', 'warn', 'error', 'silent').default('info'),
  COPPER_METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, { error: 'must have at least 16 ASCII characters, and no space' })
    .optional(),
  COPPER_ALLOWED_NETWORKS: networks,
  ...PROXY_SETTINGS.shape,
  COPPER_DNS_SERVERS: listOf(parseDnsServer, 'an IP address, such as 192.0.2.53 or 192.0.2.53:5353').default(
    [],
  ),
  COPPER_TRUSTED_PROXIES: networks,
  COPPER_CORS_ORIGINS: listOf(parseOrigin, 'an origin such as https://admin.example.com').default([]),
  COPPER_SIGNUP: oneOf('open', 'invite').default('open'),
  COPPER_OIDC_ISSUER: url(['http', 'https'], 'https://accounts.google.com').optional(),
  COPPER_OIDC_CLIENT_ID: z.string().optional(),
  COPPER_OIDC_CLIENT_SECRET: z.string().optional(),
  COPPER_OIDC_NAME: z
    .string()
    .max(40, { error: 'must have at most 40 characters' })
    .default('single sign-on'),
  COPPER_OIDC_DOMAINS: listOf(parseDomain, 'a domain such as example.com').default([]),
  COPPER_OIDC_TRUST_EMAILS: oneOf('on', 'off').default('off'),
  COPPER_OIDC_REQUIRED: oneOf('on', 'off').default('off'),
  SMTP_URL: url(['smtp', 'smtps'], 'smtps://user:password@mail.example.com:465').optional(),
  COPPER_MAIL_FROM: z
    .string()
    .regex(/^[^\n]+@[^\n]+$/, { error: 'must be an address, such as Copper <copper@example.com>' })
    .optional(),
  COPPER_TELEGRAM_API_URL: providerUrl('https://api.telegram.org'),
  COPPER_MAX_API_URL: providerUrl('https://platform-api2.max.ru'),
  COPPER_MAX_CA_FILE: z.string().refine(existsSync, { error: 'must name a file of certificates' }).optional(),
  COPPER_FCM_API_URL: providerUrl('https://fcm.googleapis.com'),
  COPPER_GOOGLE_TOKEN_URL: providerUrl('https://oauth2.googleapis.com/token'),
  COPPER_APNS_API_URL: providerUrl('https://api.push.apple.com'),
  COPPER_APNS_SANDBOX_API_URL: providerUrl('https://api.sandbox.push.apple.com'),
  COPPER_TWILIO_API_URL: providerUrl('https://api.twilio.com'),
  COPPER_RATE_LIMITS: oneOf('on', 'off').default('on'),
  COPPER_REQUESTS_PER_MINUTE: wholeNumber(1, 1e9).default(1_200),
  COPPER_PORTAL_READS_PER_MINUTE: wholeNumber(1, 1e9).default(600),
  COPPER_INGEST_REQUESTS_PER_MINUTE: wholeNumber(1, 1e9).default(6_000),
  COPPER_ANALYTICS_QUERY_SECONDS: wholeNumber(1, 3_600).default(25),
  COPPER_NOTIFICATION_MAILS_PER_DAY: wholeNumber(1, 1e9).default(10_000),
  COPPER_SYNCS_PER_MINUTE: wholeNumber(1, 1e9).default(30),
  ...quotaSettings,
  COPPER_QUOTA_TEAMS: wholeNumber(1, 1e9).default(20),
  COPPER_MAX_IMPORT_MIB: wholeNumber(10, 1e6).default(2_048),
  COPPER_WORKER_THREADS: wholeNumber(2, 64).default(2),
  COPPER_SYNC_CONCURRENCY: wholeNumber(1, 10_000).default(500),
  COPPER_SYNC_HOST_CONCURRENCY: wholeNumber(1, 1_000).default(4),
  COPPER_SYNC_TEAM_CONCURRENCY: wholeNumber(1, 10_000).default(100),
  COPPER_WEBHOOK_CONCURRENCY: wholeNumber(2, 1_000).default(64),
  COPPER_DELIVERY_RETENTION_DAYS: wholeNumber(2, 36_500).default(30),
  COPPER_MESSAGE_RETENTION_DAYS: wholeNumber(7, 36_500).default(180),
  COPPER_RUN_RETENTION_DAYS: wholeNumber(1, 36_500).default(14),
  COPPER_SNAPSHOT_RETENTION_DAYS: wholeNumber(1, 36_500).default(90),
});

export type Environment = z.output<typeof ENVIRONMENT>;

export function readEnvironment(variables: NodeJS.ProcessEnv): Environment {
  const env = read(ENVIRONMENT, variables);
  const usesSso = env.COPPER_OIDC_ISSUER || env.COPPER_OIDC_CLIENT_ID || env.COPPER_OIDC_REQUIRED === 'on';
  const missing = (['COPPER_OIDC_ISSUER', 'COPPER_OIDC_CLIENT_ID'] as const).filter((name) => !env[name]);
  if (usesSso && missing.length > 0)
    throw invalidSettings(missing.map((name) => `${name} is needed for single sign-on`));
  if (env.COPPER_OIDC_TRUST_EMAILS === 'on' && env.COPPER_OIDC_DOMAINS.length === 0)
    throw invalidSettings([
      'COPPER_OIDC_TRUST_EMAILS needs COPPER_OIDC_DOMAINS, which lists the domains to trust',
    ]);
  return env;
}

/** For a command that makes requests, and has no use for the server's other settings. */
export const readProxySettings = (variables: NodeJS.ProcessEnv) => read(PROXY_SETTINGS, variables);

function read<Values>(schema: z.ZodType<Values>, variables: NodeJS.ProcessEnv): Values {
  // The proxy variables are also set in lower case, which most programs prefer.
  const lowerCase = Object.keys(PROXY_SETTINGS.shape).map((name) => [name, variables[name.toLowerCase()]]);
  // Compose and .env files pass an unset variable as an empty one.
  const given = [...Object.entries(variables), ...lowerCase].flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()]] : [],
  );
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw invalidSettings(result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}`));
}

export function invalidSettings(problems: string[]): OperatorError {
  return new OperatorError(
    ['The settings are not valid:', ...problems.map((problem) => `  ${problem}.`)].join('\n'),
  );
}
