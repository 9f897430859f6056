import { tryOrNull } from './storage';

const FEATURES = ['feedback', 'changelog', 'roadmap', 'ideas', 'subscribe', 'announcements'] as const;
const POSITIONS = ['bottom-right', 'bottom-left', 'top-right', 'top-left'];
const UUID = /^[\da-f]{8}-[\da-f]{4}-[45][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i;

export type Feature = (typeof FEATURES)[number];

export interface Options {
  server: string;
  /** The project's address in the public API. */
  base: string;
  user: string | null;
  /** Signed by the site, for its user. */
  token: string | null;
  /** The token's user. `null` if the site has said that nobody is signed in, and `undefined` if it has not said. */
  siteUser?: string | null;
  /** The wanted languages, as in an Accept-Language header. */
  language: string;
  /** Where the site hosts the service worker that shows pushes. */
  pushWorker: string | null;
  isDark: boolean;
  position: string;
  features: Feature[];
}

export const logWarning = (problem: string): void => console.warn(`Copper widget: ${problem}`);

export const isVisitorId = (text: string | null | undefined): text is string => UUID.test(text ?? '');

export function optionsOf({ dataset, src }: HTMLScriptElement): Options {
  const { pulseProject, pulseUser, pulseApi, pulseFeatures } = dataset;
  // The server's address, with or without the API's path, which may end in the portal's slug.
  const [, server = '', slugInUrl] =
    /^(.*?)(?:\/api(?:\/v1(?:\/projects(?:\/([^/]+))?)?)?)?\/*$/.exec(
      pulseApi?.trim() || `${new URL('..', src).href}v1`,
    ) ?? [];
  const slug = pulseProject || slugInUrl;
  if (!slug) throw new Error("data-pulse-project must name the portal's slug.");
  if (pulseUser && !isVisitorId(pulseUser))
    logWarning('data-pulse-user is ignored, as it is not a UUID of version 4 or 5.');

  const features = (pulseFeatures || 'feedback,changelog,announcements')
    .split(',')
    .map((name) => name.trim());
  const theme = oneOf('theme', dataset.pulseTheme, ['light', 'dark', 'auto']);
  return {
    server,
    pushWorker: dataset.copperPushWorker || null,
    ...identityOf(dataset.copperToken),
    language: dataset.copperLanguage || navigator.languages.slice(0, 10).join(),
    base: `${server}/api/v1/projects/${encodeURIComponent(slug)}`,
    user: isVisitorId(pulseUser) ? pulseUser : null,
    isDark: theme === 'dark' || (theme === 'auto' && matchMedia('(prefers-color-scheme: dark)').matches),
    position: oneOf('position', dataset.pulsePosition, POSITIONS),
    features: [...new Set(features)].filter(
      (name): name is Feature => oneOf('features', name, FEATURES) === name,
    ),
  };
}

export function identityOf(token: string | null | undefined): Pick<Options, 'token' | 'siteUser'> {
  if (!token) return { token: null, siteUser: token === undefined ? undefined : null };
  const payload = token.split('.')[1]?.replaceAll('-', '+').replaceAll('_', '/') ?? '';
  return {
    token,
    siteUser: tryOrNull(() => String((JSON.parse(atob(payload)) as { sub: string | number }).sub)),
  };
}

/** The first choice is the default. */
function oneOf(name: string, value: string | undefined, choices: readonly string[]): string {
  if (value && choices.includes(value)) return value;
  if (value) logWarning(`data-pulse-${name} takes ${choices.join(', ')}, and not "${value}".`);
  return choices[0] ?? '';
}
