import type { Environment } from './environment.js';

/** The settings that an embedded installation generates itself. With DATABASE_URL the operator must provide them. */
export type Storage = Required<
  Pick<Environment, 'DATABASE_URL' | 'COPPER_ENCRYPTION_KEYS' | 'COPPER_JWT_SECRET'>
>;

export class Settings {
  constructor(readonly env: Readonly<Environment & Storage>) {}

  get servesApi(): boolean {
    return this.env.COPPER_ROLE !== 'worker';
  }

  /** Whether browsers reach Copper over TLS, which a proxy in front of it may provide. */
  get isHttps(): boolean {
    return this.env.COPPER_PUBLIC_URL?.startsWith('https:') ?? false;
  }

  /** The path under which people reach Copper, such as `/copper`. It is empty if Copper has the whole host. */
  get basePath(): string {
    return new URL(this.env.COPPER_PUBLIC_URL ?? 'http://host').pathname.replace(/\/$/, '');
  }

  get requiresSso(): boolean {
    return this.env.COPPER_OIDC_REQUIRED === 'on';
  }

  get runsJobs(): boolean {
    return this.env.COPPER_ROLE !== 'api';
  }
}
