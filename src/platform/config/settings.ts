import type { Environment } from './environment.js';

/** What an embedded installation makes for itself, and any other must be given. */
export type Storage = Required<
  Pick<Environment, 'DATABASE_URL' | 'COPPER_ENCRYPTION_KEYS' | 'COPPER_JWT_SECRET'>
>;

export class Settings {
  constructor(readonly env: Readonly<Environment & Storage>) {}

  get servesApi(): boolean {
    return this.env.COPPER_ROLE !== 'worker';
  }

  get runsJobs(): boolean {
    return this.env.COPPER_ROLE !== 'api';
  }
}
