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
