// A stand-in for a company's OpenID Connect provider. It signs in one example user, without asking.
import { OAuth2Server } from 'oauth2-mock-server';

const USER = {
  sub: 'example',
  email: 'employee@example.com',
  email_verified: true,
  name: 'Example Employee',
};

export async function startSsoProvider() {
  const server = new OAuth2Server();
  await server.issuer.keys.generate('RS256');
  await server.start(0, '127.0.0.1');
  server.issuer.url = `http://127.0.0.1:${server.address().port}`;
  server.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, USER));
  return {
    settings: {
      COPPER_OIDC_ISSUER: server.issuer.url,
      COPPER_OIDC_CLIENT_ID: 'copper',
      COPPER_OIDC_NAME: 'Example ID',
    },
    stop: () => server.stop(),
  };
}
