import { isIP } from 'node:net';
import { hostOf } from '../outbound/connect.js';

export interface MailNames {
  /** For EHLO. An IP address goes in brackets (RFC 5321, 4.1.3). */
  greeting: string;
  /** For the default sender and for Message-IDs. */
  domain: string;
}

export function mailNamesOf(publicUrl: string): MailNames {
  const host = hostOf(new URL(publicUrl));
  const family = isIP(host);
  if (family === 0) return { greeting: host, domain: host };
  return { greeting: family === 6 ? `[IPv6:${host}]` : `[${host}]`, domain: 'localhost' };
}
