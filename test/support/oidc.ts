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
