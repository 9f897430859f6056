export const anItem = (fields = {}) => ({
  slug: 'gift-cards',
  title: 'Gift cards',
  status: 'proposed',
  date: '2026-04-13',
  description: 'Sell them online.',
  ...fields,
});

export const itemsNamed = (...slugs) => slugs.map((slug) => anItem({ slug, title: `Item ${slug}` }));

export const withModules = (modules) => ({
  site: 'lamps.example',
  fetchedAt: new Date().toISOString(),
  version: 1,
  modules,
});

export const withItems = (...items) => withModules({ roadmaps: { items } });

export const answer =
  (status, headers = {}, body: string | Buffer = '') =>
  (_request, response) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body);
