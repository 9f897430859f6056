// What an Apple device needs, whether its push goes straight to APNs or by way of FCM.
import { SECOND } from '../../../platform/clock.js';
import { pushTagOf } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';

/** With `mutable-content`, an app's extension may show the image and report the receipt. */
export const APS_OPTIONS = { sound: 'default', 'mutable-content': 1 };

export const appleHeadersOf = (message: OutgoingMessage): Record<string, string> => ({
  'apns-push-type': 'alert',
  'apns-priority': message.options.urgency === 'low' ? '5' : '10',
  'apns-expiration': String(Math.floor(Date.now() / SECOND) + message.options.ttlSeconds),
  'apns-collapse-id': pushTagOf(message),
});
