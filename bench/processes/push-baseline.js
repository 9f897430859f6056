// The least that a broadcast takes: encrypt for each subscription, and post with one VAPID header. It stores nothing.
import { Agent, request } from 'node:http';
import { encrypt, generateVAPIDKeys, getVapidHeaders } from 'web-push';
import { answerParent } from '../support/child.js';

const IN_FLIGHT = 256;
const agent = new Agent({ keepAlive: true });
const { publicKey, privateKey } = generateVAPIDKeys();

/** @type {import('web-push').PushSubscription[]} */
let subscriptions = [];

answerParent({
  load: (given) => void (subscriptions = given),
  async broadcast({ origin, payload }) {
    const { Authorization } = getVapidHeaders(
      origin,
      'mailto:bench@example.com',
      publicKey,
      privateKey,
      'aes128gcm',
    );
    const headers = { authorization: Authorization, ttl: '60', 'content-encoding': 'aes128gcm' };
    const next = subscriptions.values();
    async function keepSending() {
      for (const { endpoint, keys } of next) {
        const { cipherText } = encrypt(keys.p256dh, keys.auth, payload, 'aes128gcm');
        await new Promise((resolve, reject) =>
          request(endpoint, { method: 'POST', agent, headers }, (response) =>
            response.resume().on('end', resolve),
          )
            .on('error', reject)
            .end(cipherText),
        );
      }
    }
    await Promise.all(Array.from({ length: IN_FLIGHT }, keepSending));
  },
});
