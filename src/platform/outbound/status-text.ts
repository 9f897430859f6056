import { STATUS_CODES } from 'node:http';

/** In the standard's words, since the other side's own could hold anything. */
export const statusText = (status: number): string => `${status} ${STATUS_CODES[status] ?? ''}`.trim();
