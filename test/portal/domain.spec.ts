import { randomUUID } from 'node:crypto';
import { useCopper } from '../support/copper.js';
import { startDns } from '../support/dns.js';
import { openBoard, openPortal } from '../support/portal.js';
import { ROUTES } from '../support/routes.js';
import { until } from '../support/until.js';

const dns = await startDns();
const copper = useCopper({
  COPPER_DNS_SERVERS: dns.address,
  COPPER_PUBLIC_URL: 'https://copper.example/tools',
});
afterAll(dns.stop);

const newDomain = () => `${randomUUID()}.example`;

async function prove(portal, domain) {
  const {
    domainRecord: { name, value },
  } = await portal.configure({ domain });
  dns.records.set(name, [['v=spf1'], [value.slice(0, 10), value.slice(10)]]);
  expect(await portal.ok('post', '/portal/domain-check')).toEqual({ verified: true, problem: null });
  await until(async () =>
    (await copper.api.get('/').set('host', domain)).text.includes(
      portal.publicSlug.replace('site-', 'Site '),
    ),
  );
}

test('a domain counts only once its record is found', async () => {
  const portal = await openPortal(copper);
  const domain = newDomain();
  for (const wrong of ['https://a.example', 'localhost', '192.0.2.1', 'COPPER.example'])
    await portal.put('/portal', { domain: wrong }).expect(400);
  expect((await portal.configure({ domain: 'Bücher.example.' })).domain).toBe('xn--bcher-kva.example');

  const { domainRecord } = await portal.configure({ domain });
  const check = () => portal.ok('post', '/portal/domain-check');
  expect(await check()).toEqual({ verified: false, problem: expect.stringContaining('no TXT record') });
  dns.records.set(domainRecord.name, [['copper-verification=other']]);
  expect(await check()).toEqual({ verified: false, problem: expect.stringContaining('not with the value') });
  await copper.api.get(`/portal-domain?domain=${domain}`).expect(404);
  await copper.api.get('/login').set('host', domain).expect(200);

  await prove(portal, domain);
  await copper.api.get(`/portal-domain?domain=${domain}`).expect(200);
  expect(await portal.read('/portal')).toMatchObject({ url: `https://${domain}`, domainVerified: true });

  await prove(await openPortal(copper), domain);
  expect(await portal.read('/portal')).toMatchObject({ domainVerified: false });
});

test('a portal is at the root of its domain, and nothing else of Copper is there', async () => {
  const board = await openBoard(copper);
  const other = await openPortal(copper);
  const item = await board.addItem();
  const domain = newDomain();
  await prove(board, domain);
  const at = (method, path, body?) =>
    copper.api[method](path, body).set('host', `${domain.toUpperCase()}:443`).buffer();

  const { text } = await at('get', '/?q=gift').expect(200);
  expect([text.includes(`href="/items/${item.id}"`), /\/p\/|\/tools/.test(text)]).toEqual([true, false]);
  await board.anyone.page().expect(new RegExp(`href="/tools/p/${board.publicSlug}/items/`));
  const vote = (headers) =>
    at('post', `/items/${item.id}/vote`, 'vote_type=up').set({ host: domain, ...headers });
  await vote({ origin: `https://${domain}`, referer: `https://${domain}//evil.example` })
    .expect(303)
    .expect('location', `/#${item.id}`)
    .expect('set-cookie', /Path=\/;/);
  await vote({ origin: 'https://evil.example' }).expect(403);
  await at('get', `/?token=${board.tokenFor('a')}`)
    .expect(303)
    .expect('location', '/');
  await at('get', '/changes.atom').expect(200, new RegExp(`https://${domain}/items/`));
  for (const path of [`/api/v1/projects/${board.publicSlug}/roadmap`, '/api/widget/widget.js'])
    await at('get', path).expect(200);

  const pages = [
    '/login',
    '/teams/x',
    '/api-docs',
    '/openapi.json',
    '/metrics',
    '/tools/login',
    `/p/${other.publicSlug}`,
  ];
  for (const path of [
    ...pages,
    `/api/v1/projects/${other.publicSlug}/roadmap`,
    `/api/v1/projects/${board.publicSlug}/../../auth/whoami`,
  ])
    await at('get', path).expect(404);
  for (const { method, path, name } of ROUTES.filter(
    ({ path }) => path.startsWith('/api/') && !path.includes('{slug}'),
  )) {
    const filled = path.replace('{team}', board.team.id).replace('{site}', board.id);
    expect([name, (await at(method, filled).auth(board.token, { type: 'bearer' })).status]).toEqual([
      name,
      404,
    ]);
  }
  await board.configure({ enabled: false });
  for (const path of ['/', '/login']) await at('get', path).expect(404);
});
