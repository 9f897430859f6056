import { STATUS_CODES } from 'node:http';

/** Uses the standard reason phrase, because the one that the other server sent could contain anything. */
export const statusText = (status: number): string => `${status} ${STATUS_CODES[status] ?? ''}`.trim();
