import { isEmail } from 'class-validator';

/** A quoted local part is valid, but could be mistaken for a second address in a header. Half a character would make `isEmail` throw. */
export const isEmailAddress = (value: unknown): value is string =>
  typeof value === 'string' && !/["\s\p{Cs}]/u.test(value) && isEmail(value);

const ADDRESS_IN_TEXT =
  /(?<![\p{L}\p{N}_.%+-])[\p{L}\p{N}_][\p{L}\p{N}_.%+'-]{0,63}@[\p{L}\p{N}-]{1,63}(?:\.[\p{L}\p{N}-]{1,63})+/gu;

/** Replaces each mention of an address, which is given in lower case. A longer address that contains it stays. */
export const withoutAddress = (text: string, email: string): string =>
  text.replace(ADDRESS_IN_TEXT, (found) => (found.toLowerCase() === email ? '(erased)' : found));
