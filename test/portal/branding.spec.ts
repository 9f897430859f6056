import { DAY, newAddress, useCopper } from '../support/copper.js';
import { openPortal, PNG, subscribe } from '../support/portal.js';

const copper = useCopper();
const { LANGUAGES, translatorFor } = await importBuilt('platform/i18n/translator');

test('a portal shows its logo, icon, links and preview, and forgets an image that is replaced', async () => {
  const portal = await openPortal(copper);
  const upload = async () => (await portal.post('/uploads').attach('files', PNG, 'a.png')).body.uploads[0].id;
  const logoId = await upload();
  const previewImageId = await upload();
  await portal.anyone.page(`/uploads/${logoId}`).expect(404);
  await portal.put('/portal', { links: [{ label: 'Bad', url: 'javascript:alert(1)' }] }).expect(400);
  await portal.configure({
    logoId,
    iconId: logoId,
    previewImageId,
    description: 'Our plans',
    links: [{ label: 'Shop', url: 'https://shop.example' }],
  });

  const { text } = await portal.anyone.page();
  const logo = `/p/${portal.publicSlug}/uploads/${logoId}`;
  for (const part of [
    `<img src="${logo}"`,
    `rel="icon" href="${logo}"`,
    `og:image" content="${portal.pageUrl}/uploads/${previewImageId}"`,
    'og:description" content="Our plans"',
    'href="https://shop.example">Shop',
  ])
    expect(text).toContain(part);
  await portal.anyone.page(`/uploads/${logoId}`).expect(200);

  await portal.configure({ logoId: null, previewImageId: null });
  await portal.get(`/uploads/${previewImageId}`).expect(404);
  await portal.ok('delete', `/uploads/${logoId}`);
  expect(await portal.read('/portal')).toMatchObject({ iconId: null });
});

test("pages and mail follow the visitor's language, and one language's cached page is not another's", async () => {
  const portal = await openPortal(copper);
  const item = await portal.addItem({ phase: 2 });
  const speaking = (languages) => portal.anyone.with({ 'accept-language': languages });
  await speaking('nl, de-CH;q=0.5, fr;q=0.8')
    .page()
    .expect(/<html lang="fr" dir="ltr">.*Feuille de route/s)
    .expect('vary', /accept-language/);
  await speaking('ar')
    .page()
    .expect(/<html lang="ar" dir="rtl">.*المرحلة 2/s);
  await speaking('de;q=0, *')
    .page()
    .expect(/<html lang="en"/);
  await speaking('ru')
    .page(`/items/${item.id}`)
    .expect(/Добавлено: Предложено/);
  await speaking('ja')
    .page('/items/none')
    .expect(404, /見つかりません/);

  const email = newAddress();
  await subscribe(copper, { anyone: speaking('es') }, email);
  await portal.addItem();
  copper.clock.advance(7 * DAY);
  expect((await copper.mailTo(email)).subject).toMatch(/^Esta semana/);
});

test.each(LANGUAGES)('the messages in %s have the placeholders of the English ones', (language) => {
  const placeholdersIn = ({ messages }) =>
    Object.entries(messages).map(([key, text]) => [key, text.match(/\{\w+\}/g)?.sort()]);
  expect(placeholdersIn(translatorFor(language))).toEqual(placeholdersIn(translatorFor('en')));
});

test("a team's page shows what its sites' portals show to everyone", async () => {
  const team = await copper.signUp();
  const settings = {
    Shop: {},
    Blog: { hiddenTags: ['covert'] },
    Private: { access: 'identified' },
    Off: { enabled: false },
    Unlisted: {},
  };
  const portals = {};
  for (const [name, each] of Object.entries(settings)) {
    const portal = (portals[name] = await openPortal(copper, { name, ...each }, await team.addSite()));
    await portal.addItem({ title: `${name} item` });
    await portal.publish({ title: `${name} entry` });
  }
  const covert = await portals.Blog.addItem({ title: 'Covert item', tags: ['covert'] });
  await portals.Blog.publish({ title: 'Covert entry', itemId: covert.id });
  const siteIds = Object.values(portals)
    .slice(0, 4)
    .map(({ id }) => id);
  const { url } = await team.ok('put', '/portal', { slug: team.slug, siteIds });
  const path = new URL(url).pathname;
  await copper.api.get(path).expect(404);
  await team.ok('put', '/portal', { enabled: true });
  await (await copper.signUp()).put('/portal', { slug: team.slug }).expect(409);

  const shown = async (tail) =>
    (await copper.api.get(path + tail).expect(200)).text.match(/(?<=>)\w+ (?:item|entry)(?=<)|Private|Off/g);
  expect(await shown('')).toEqual(['Blog item', 'Shop item']);
  expect(await shown('/changelog')).toEqual(['Blog entry', 'Shop entry']);
  expect(await shown(`?site=${portals.Shop.publicSlug}`)).toEqual(['Shop item']);
  await portals.Shop.configure({ access: 'identified' });
  expect(await shown('')).toEqual(['Blog item']);
});
