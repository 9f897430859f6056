// The paths that devices, providers and mail programs call. They work whether or not the site has a portal.

import { NIL } from 'uuid';

/** A UUID in 22 characters, because an SMS and the data of a button have little room. */
export const shortId = (uuid: string): string =>
  Buffer.from(uuid.replaceAll('-', ''), 'hex').toString('base64url');

/** For any other text it gives the nil UUID, which no row has. */
export function longId(short: string): string {
  if (!/^[\w-]{22}$/.test(short)) return NIL;
  return Buffer.from(short, 'base64url')
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const receiptPath = (token: string): string => `/api/receipts/${token}`;
export const callbackPath = (channelId: string): string => `/api/callbacks/${channelId}`;
/** Link 0 is the message's own, and its buttons count from 1. */
export const clickPath = (token: string, link: number | string): string => `/m/${token}/${link}`;
export const preferencesPath = (token: string): string => `/m/preferences/${token}`;
export const stopPath = (token: string): string => `/m/stop/${token}`;
export const confirmPath = (token: string): string => `/m/confirm/${token}`;
