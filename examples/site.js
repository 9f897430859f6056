// One example site on its own: COPPER_TOKEN=example-token node examples/site.js
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { blogModule, copperEndpoint, roadmapsModule } from './copper-endpoint.js';

const folder = fileURLToPath(new URL('sites/lantern-shop', import.meta.url));

const endpoint = copperEndpoint({
  site: 'lantern-shop.example',
  token: process.env.COPPER_TOKEN ?? '',
  modules: async () => ({
    roadmaps: await roadmapsModule(`${folder}/roadmaps`),
    blog: await blogModule(`${folder}/blog`),
  }),
});

const server = createServer(endpoint).listen(Number(process.env.SITE_PORT ?? 4000), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`The example site is ready at http://127.0.0.1:${port}/api/copper`);
});
