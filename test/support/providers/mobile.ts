import assert from 'node:assert/strict';
import { generateKeyPairSync, randomBytes, randomUUID } from 'node:crypto';
import { json, verifyJwt } from './stand-in.js';

const pemOf = ({ privateKey }) => privateKey.export({ format: 'pem', type: 'pkcs8' });
const now = () => Date.now() / 1000;

export function fcm() {
  const projects = new Map();
  return {
    refuse: (status, errorCode?, headers?) =>
      json(
        status,
        { error: { code: status, message: 'Refused', details: errorCode ? [{ errorCode }] : [] } },
        headers,
      ),
    project() {
      const id = `example-${randomUUID().slice(0, 8)}`;
      const serviceAccount = {
        project_id: id,
        client_email: `${id}@example.com`,
        private_key: pemOf(generateKeyPairSync('rsa', { modulusLength: 2048 })),
      };
      const project = { serviceAccount, isRevoked: false, accessTokens: [], replies: [], messages: [] };
      projects.set(id, project);
      return project;
    },
    handleToken({ url, body }) {
      const { grant_type, assertion } = Object.fromEntries(new URLSearchParams(String(body)));
      assert.equal(grant_type, 'urn:ietf:params:oauth:grant-type:jwt-bearer');
      const project = projects.get(
        JSON.parse(Buffer.from(assertion.split('.')[1], 'base64url')).iss.split('@')[0],
      );
      if (project.isRevoked)
        return json(400, { error: 'invalid_grant', error_description: 'Invalid JWT Signature.' });
      const { scope, aud, iat, exp } = verifyJwt(assertion, 'RS256', project.serviceAccount.private_key);
      assert.deepEqual([scope, aud], ['https://www.googleapis.com/auth/firebase.messaging', url.href]);
      assert.ok(exp > now() && exp - iat <= 3600);
      project.accessTokens.push(randomUUID());
      return json(200, { access_token: project.accessTokens.at(-1), expires_in: 3599 });
    },
    handle({ url, headers, body }) {
      const project = projects.get(/^\/fcm\/v1\/projects\/(.+)\/messages:send$/.exec(url.pathname)[1]);
      if (!project.accessTokens.includes(headers.authorization.replace('Bearer ', '')))
        return this.refuse(401);
      const { message } = JSON.parse(body);
      const { notification, data, android } = message;
      assert.ok(
        Buffer.byteLength(JSON.stringify({ notification, data })) <= 4096,
        'the payload is too large',
      );
      for (const [key, value] of Object.entries(data))
        assert.ok(typeof value === 'string' && !/^(?:from$|gcm|google)/.test(key));
      assert.ok(/^\d+s$/.test(android.ttl) && parseInt(android.ttl) <= 28 * 86_400);
      return project.replies.shift() ?? json(200, { name: `messages/${project.messages.push(message)}` });
    },
  };
}

export function apns() {
  const apps = new Map();
  return {
    app() {
      const keyId = randomBytes(5).toString('hex').toUpperCase();
      const settings = {
        keyId,
        appleTeamId: 'EXAMPLE123',
        bundleId: 'com.example.app',
        privateKey: pemOf(generateKeyPairSync('ec', { namedCurve: 'P-256' })),
      };
      const app = { settings, tokens: new Set(), connections: new Set(), replies: [], messages: [] };
      apps.set(keyId, app);
      return app;
    },
    handle({ url, headers, body, request }) {
      const token = headers.authorization.replace('bearer ', '');
      const app = apps.get(JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).kid);
      if (!app) return json(403, { reason: 'InvalidProviderToken' });
      const { iss, iat } = verifyJwt(token, 'ES256', app.settings.privateKey);
      assert.deepEqual(
        [iss, headers['apns-topic'], headers['apns-push-type']],
        [app.settings.appleTeamId, app.settings.bundleId, 'alert'],
      );
      assert.ok(now() - iat < 3600 && headers['apns-collapse-id'].length <= 64);
      assert.ok(body.length <= 4096, `the payload has ${body.length} bytes`);
      app.tokens.add(token);
      app.connections.add(request.stream.session);
      return (
        app.replies.shift() ?? {
          status: 200,
          headers: { 'apns-id': String(app.messages.push({ path: url.pathname, ...JSON.parse(body) })) },
        }
      );
    },
  };
}
