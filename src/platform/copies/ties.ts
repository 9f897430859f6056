// Webhook deliveries, waiting mail, stored replies and items can hold a copy of what someone wrote. Each copy is stored
// with its ties, which say whose it is, so that an erasure finds it in any format and after its source is gone. A tie
// is the id of a person, a record or a site, or a hash in the form of an id.
import { MAX } from 'uuid';
import type { SiteRef } from '../access/scope.js';
import { sha256 } from '../hash.js';

const IDS = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;

/** Ties a copy to every record that its text names. */
export const idsIn = (text: string): string[] => [...new Set(text.match(IDS))];

/** Stored copies have such hashes, so a change to them needs a migration. */
const hashed = (...parts: string[]) =>
  sha256(parts.join(':')).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');

/** For what was sent under an address, whether or not a person has it yet. */
export const addressTie = ({ siteId }: SiteRef, email: string): string =>
  hashed(siteId, 'address', email.toLowerCase());

/** For what an app has sent under a user id. */
export const appUserTie = ({ siteId }: SiteRef, userId: string): string => hashed(siteId, 'user', userId);

/** For an item's title and description. Its id would also match everything that only links to it. */
export const itemTextTie = (itemId: string): string => hashed(itemId, 'text');

/** For a copy that outlives a record which the team deletes, but not the erasure of its author. */
export const authorTie = (recordId: string): string => hashed(recordId, 'author');

/** For mail to a member of a team, or to the owner of an account. */
export const accountTie = (email: string): string => hashed('account', email);

/** A migration gave it to the log of chat messages whose person it could not tell. Any erasure on their site deletes them. */
export const UNKNOWN_PERSON_TIE = MAX;

/** A part of a copy that quotes several people, such as a line of a chat message. */
export interface TiedText {
  text: string;
  ties: string[];
}

export const tiesOfAll = (parts: Array<Pick<TiedText, 'ties'>>): string[] => [
  ...new Set(parts.flatMap(({ ties }) => ties)),
];
