import { text } from 'node:stream/consumers';
import { startEndpoint } from './endpoint.js';
import { answer } from './replies.js';

const { OAuth2Server } = await importNative('oauth2-mock-server');

/** An OpenID Connect provider on loopback. It signs in whoever `claims` describes, without asking. */
export async function startOidcProvider() {
  const server = new OAuth2Server();
  await server.issuer.keys.generate('RS256');
  await server.start(0, '127.0.0.1');
  server.issuer.url = `http://127.0.0.1:${server.address().port}`;
  const provider = {
    claims: {},
    /** What the userinfo endpoint adds to the subject. */
    userInfo: {},
    tokenRequests: [],
    service: server.service,
    url: server.issuer.url,
    settings: {
      COPPER_OIDC_ISSUER: server.issuer.url,
      COPPER_OIDC_CLIENT_ID: 'copper',
      COPPER_OIDC_CLIENT_SECRET: 'client-secret',
      COPPER_OIDC_NAME: 'Example ID',
    },
    onLoopback(url) {
      const { pathname, search } = new URL(url);
      return provider.url + pathname + search;
    },
    /** Takes another issuer's name during `work`. From then on, every request of `copper` comes here. */
    async standInFor(issuer, copper, work) {
      const outbound = await copper.service('platform/outbound/outbound-client', 'OutboundClient');
      const send = outbound.send.bind(outbound);
      outbound.send = (url, options) => send(new URL(provider.onLoopback(url)), options);
      server.issuer.url = issuer;
      await work().finally(() => (server.issuer.url = provider.url));
    },
    /**
     * The mock server takes any client, so this puts a token endpoint before it that takes only the requests that
     * `accepts` does. Its discovery document lists both methods, as those of real providers do.
     */
    async registerClient(accepts) {
      const metadata = await (await fetch(`${provider.url}/.well-known/openid-configuration`)).json();
      const front = await startEndpoint(async (request, response) => {
        const json = (status, body) =>
          answer(status, { 'content-type': 'application/json' }, JSON.stringify(body))(request, response);
        if (request.method === 'GET')
          return json(200, {
            ...metadata,
            token_endpoint: `${front.origin}/token`,
            token_endpoint_auth_methods_supported: ['client_secret_basic', 'client_secret_post'],
          });
        const fields = Object.fromEntries(new URLSearchParams(await text(request)));
        if (!accepts({ headers: request.headers, body: fields }))
          return json(400, { error: 'invalid_client' });
        const body = new URLSearchParams({ ...fields, client_id: 'copper' });
        json(200, await (await fetch(metadata.token_endpoint, { method: 'POST', body })).json());
      });
      return {
        settings: { COPPER_OIDC_ISSUER: `${front.origin}/.well-known/openid-configuration` },
        countTokenRequests: () => front.requests.filter(({ url }) => url === '/token').length,
      };
    },
    stop: () => server.stop(),
  };
  server.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, provider.claims));
  server.service.on('beforeResponse', (_, request) => provider.tokenRequests.push(request.body));
  server.service.on(
    'beforeUserinfo',
    (response) => (response.body = { sub: provider.claims.sub, ...provider.userInfo }),
  );
  return provider;
}
