import { declarationsOf } from '../features/declarations.js';

export const QUOTAS = declarationsOf('quotas');
export type Quota = keyof typeof QUOTAS;
export const QUOTA_NAMES = Object.keys(QUOTAS) as Quota[];
