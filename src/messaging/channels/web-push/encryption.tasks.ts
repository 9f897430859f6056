import { MINUTE } from '../../../platform/clock.js';
import { defineTask } from '../../../platform/workers/task.js';
import type { PushKeys } from '../channel-driver.js';

export interface PlainPush extends PushKeys {
  payload: string;
}

/** Each push needs a key agreement of its own, which takes as long however short it is. Its `bytes` are its number of pushes. */
export const ENCRYPT_PUSHES = defineTask({
  module: import.meta.url,
  name: 'encrypt-pushes',
  inlineBytes: 4,
  deadlineMs: MINUTE,
  /** Gives the bodies in Base64, because a small buffer would take its whole pool along to the other thread. */
  async run(pushes: readonly PlainPush[]): Promise<string[]> {
    const { encrypt } = await import('web-push');
    return pushes.map(({ p256dh, auth, payload }) =>
      encrypt(p256dh, auth, payload, 'aes128gcm').cipherText.toString('base64'),
    );
  },
});
