import { once } from 'node:events';
import { createServer } from 'node:http2';
import { startEndpoint } from '../endpoint.js';
import { providerSettings } from '../provider-settings.js';
import { max, telegram } from './bots.js';
import { apns, fcm } from './mobile.js';
import { pushService } from './push-service.js';
import { enforcing, violations } from './stand-in.js';
import { twilio } from './twilio.js';

/** Loopback stand-ins for every provider. A test fails if Copper breaks one's documented sizes, markup or signatures. */
export async function startProviders() {
  const origin = () => endpoint.origin;
  const providers = {
    push: pushService(origin),
    telegram: telegram(),
    max: max(origin),
    fcm: fcm(),
    twilio: twilio(),
    apns: apns(),
  };
  const endpoint = await startEndpoint(
    enforcing((request) => {
      const name = request.url.pathname.split('/')[1];
      return name === 'google' ? providers.fcm.handleToken(request) : providers[name].handle(request);
    }),
  );
  const apple = createServer(enforcing(providers.apns.handle));
  await once(apple.listen(0, '127.0.0.1'), 'listening');
  afterEach(() => expect(violations.splice(0)).toEqual([]));
  afterAll(() => void apple.close());
  return {
    ...providers,
    endpoint,
    settings: providerSettings(endpoint.origin, `http://127.0.0.1:${apple.address().port}`),
  };
}
