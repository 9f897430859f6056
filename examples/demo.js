// Runs Copper on a data folder of its own, serves the example sites on loopback, and syncs them through the API.
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stopRequested } from '#dist/cli/process.js';
import { readEnvironment } from '#dist/platform/config/environment.js';
import { OperatorError } from '#dist/platform/operator-error.js';
import { startServer } from '#dist/server.js';
import { blogModule, copperEndpoint, roadmapsModule } from './copper-endpoint.js';
import { openAnalytics } from './demo-analytics.js';
import { call } from './demo-api.js';
import { openHelpdesk, startTelegram } from './demo-helpdesk.js';
import { openMessages, startPushService } from './demo-messages.js';
import { planItems } from './demo-planning.js';
import { openPortal, openTeamPage } from './demo-portal.js';
import { startSsoProvider } from './demo-sso.js';
import { serveOnLoopback } from './loopback-server.js';

const SITES = [
  { slug: 'lantern-shop', name: 'Lantern Shop' },
  { slug: 'tide-tables', name: 'Tide Tables' },
  { slug: 'field-notes', name: 'Field Notes' },
];

const stopping = stopRequested();
const ssoProvider = await startSsoProvider();
try {
  await runDemo();
} catch (error) {
  if (!(error instanceof OperatorError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
} finally {
  await ssoProvider.stop();
}

async function runDemo() {
  const { HOST, PORT, COPPER_DATA_DIR, COPPER_LOG_LEVEL = 'warn' } = process.env;
  const pushService = await startPushService();
  const telegram = await startTelegram();
  const base = readEnvironment({
    ...pushService.settings,
    ...ssoProvider.settings,
    COPPER_TELEGRAM_API_URL: telegram.url,
    HOST,
    PORT,
    COPPER_DATA_DIR,
    COPPER_LOG_LEVEL,
    COPPER_ALLOWED_NETWORKS: '127.0.0.1/32',
  });
  const dataDir = join(base.COPPER_DATA_DIR, 'demo');
  const server = await startServer({ ...base, COPPER_DATA_DIR: dataDir });
  try {
    const { login, token, team } = await signIn(server.url, join(dataDir, 'login.json'));
    const teamUrl = `${server.url}/api/v1/teams/${team}`;
    const sites = `${teamUrl}/sites`;
    for (const site of SITES) console.log(await connect(site, sites, token));
    const portal = await openPortal(server.url, `${sites}/lantern-shop`, token);
    await openMessages(pushService, `${sites}/lantern-shop`, token);
    const formPage = await openHelpdesk(telegram, `${sites}/lantern-shop`, token);
    const eventsPage = await openAnalytics(server.url, `${sites}/lantern-shop`, token);
    await planItems(teamUrl, token);
    const teamPage = await openTeamPage(teamUrl, token);
    console.log(`
Copper is ready at ${server.url}
Public portal: ${portal}
Two sites on one page: ${teamPage}
A form on another origin: ${formPage}
A page that sends events: ${eventsPage}
MCP server, for an API key: ${server.url}/mcp
API reference: ${server.url}/api-docs
Data folder: ${dataDir}

Email:    ${login.email}
Password: ${login.password}

Try: curl -H 'Authorization: Bearer ${token}' ${sites}
Edit a file in examples/sites, and the next sync picks it up.`);
    await stopping;
  } finally {
    await server.stop();
  }
}

/**
 * @param {string} url
 * @param {string} loginFile
 */
async function signIn(url, loginFile) {
  if (!existsSync(loginFile)) {
    const login = { email: 'demo@example.com', password: randomBytes(9).toString('base64url') };
    await call('POST', `${url}/api/v1/auth/signup`, '', { ...login, teamName: 'Demo' });
    await writeFile(loginFile, JSON.stringify(login), { mode: 0o600 });
  }
  const login = /** @type {{ email: string, password: string }} */ (
    JSON.parse(await readFile(loginFile, 'utf8'))
  );
  const { token } = await call('POST', `${url}/api/v1/auth/login`, '', login);
  const { teams } = await call('GET', `${url}/api/v1/auth/whoami`, token);
  return { login, token: String(token), team: String(teams[0].slug) };
}

/**
 * @param {{ slug: string, name: string }} site
 * @param {string} sitesUrl
 * @param {string} session
 */
async function connect({ slug, name }, sitesUrl, session) {
  const domain = `${slug}.example`;
  const token = randomBytes(18).toString('base64url');
  const url = await serveSite(slug, domain, token);

  /** @type {{ data: Array<{ slug: string }> }} */
  const known = await call('GET', sitesUrl, session);
  if (!known.data.some((site) => site.slug === slug))
    await call('POST', sitesUrl, session, { slug, name, domain });
  await call('PUT', `${sitesUrl}/${slug}/integration`, session, { url, authMode: 'bearer', token });

  /** @type {import('#dist/sync/runs/run.dto.js').RunDto} */
  const { status, modules, warnings, error } = await call('POST', `${sitesUrl}/${slug}/sync`, session);
  const counts = modules
    ? `${modules.roadmaps.imported} items, ${modules.blog.imported} articles`
    : error?.message;
  const errors = warnings
    .filter(({ severity }) => severity === 'error')
    .map(({ module, message }) => `\n  ${module}: ${message}`);
  return `${name.padEnd(13)} ${status.padEnd(10)} ${counts}${errors.join('')}`;
}

/**
 * @param {string} slug
 * @param {string} site
 * @param {string} token
 */
async function serveSite(slug, site, token) {
  const folder = fileURLToPath(new URL(`sites/${slug}`, import.meta.url));
  const figures = join(folder, 'blog.json');
  const modules = async () => ({
    roadmaps: await roadmapsModule(join(folder, 'roadmaps')),
    // Field Notes keeps its figures by hand, and has made a mistake in them.
    blog: existsSync(figures)
      ? JSON.parse(await readFile(figures, 'utf8'))
      : await blogModule(join(folder, 'blog')),
  });
  return `${await serveOnLoopback(copperEndpoint({ site, token, modules }))}/api/copper`;
}
