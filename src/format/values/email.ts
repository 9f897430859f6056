import { isEmail } from 'class-validator';

/** A quoted local part is valid, but could be mistaken for a second address in a header. */
export const isEmailAddress = (value: unknown): value is string =>
  isEmail(value) && !/["\s]/.test(String(value));
