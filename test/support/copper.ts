import { randomBytes, randomUUID } from 'node:crypto';
import { brotliDecompressSync } from 'node:zlib';
import { clientFor } from './client.js';
import { startEndpoint } from './endpoint.js';
import { createDatabase } from './postgres.js';
import { providerSettings } from './provider-settings.js';
import { until } from './until.js';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const newAddress = () => `${randomUUID()}@example.com`;

export const newKey = () => randomBytes(32).toString('base64');

/** The built application on a database of its own, for the tests of one file or one `describe`. */
export function useCopper(variables = {}) {
  const copper = new Copper({ COPPER_ENCRYPTION_KEYS: newKey(), COPPER_JWT_SECRET: newKey(), ...variables });
  beforeAll(async () => {
    copper.database = await createDatabase();
    await copper.start();
  });
  // An earlier test's sites must not come due when a later test moves the clock.
  afterEach(() => copper.database.query('UPDATE integrations SET enabled = false, next_sync_at = NULL'));
  afterAll(async () => {
    await copper.stop();
    await copper.database.drop();
  });
  return copper;
}

export class Copper {
  database;
  app;
  url;
  logs = [];
  inbox;
  dueWork;
  clock = {
    offset: 0,
    now: () => new Date(Date.now() + this.clock.offset),
    advance: (ms) => {
      this.clock.offset += ms;
      this.poll();
    },
  };

  constructor(readonly variables) {}

  async start(overrides = {}) {
    const [{ createApp }, { readEnvironment }, { openStorage }, { createLogger }] = await Promise.all(
      ['app', 'platform/config/environment', 'platform/database/open-storage', 'platform/logger'].map(
        importBuilt,
      ),
    );
    const { settings } = await openStorage(
      readEnvironment({
        DATABASE_URL: this.database.url,
        COPPER_ALLOWED_NETWORKS: '127.0.0.1/32',
        COPPER_RATE_LIMITS: 'off',
        ...providerSettings(),
        ...this.variables,
        ...overrides,
      }),
    );
    const log = createLogger('debug', { write: (line) => this.logs.push(JSON.parse(line)) });
    this.app = await createApp(settings, log, this.clock);
    await this.app.listen(this.url ? new URL(this.url).port : 0, '127.0.0.1');
    this.url = await this.app.getUrl();
    this.dueWork = await this.service('platform/due-work/due-work.service', 'DueWorkService');
  }

  stop() {
    return this.app.close();
  }

  async restart(overrides = {}) {
    await this.stop();
    await this.start(overrides);
  }

  /** A second server on the same database and clock. The caller must stop it. */
  async replica(overrides = {}) {
    const replica = Object.assign(new Copper(this.variables), { database: this.database, clock: this.clock });
    await replica.start(overrides);
    return replica;
  }

  get api() {
    return clientFor(this.url);
  }

  async service(path, name) {
    return this.app.get((await importBuilt(path))[name]);
  }

  /** Spares a test the wait for the next poll. A server in another process is left to its own timer. */
  poll() {
    this.dueWork?.poll();
  }

  async runCleanup() {
    await (await this.service('platform/cleanup/cleanup.service', 'CleanupService')).run();
  }

  /** A new account, as a client for its team. */
  async signUp(fields = {}) {
    const login = { email: fields.email ?? newAddress(), password: fields.password ?? randomUUID() };
    const { token, user, team } = await this.api.ok('post', '/api/v1/auth/signup', { ...fields, ...login });
    const client = clientFor(this.url, token, `/api/v1/teams/${team.id}`);
    return {
      ...client,
      ...team,
      login,
      user,
      root: clientFor(this.url, token, '/api/v1'),
      addKey: async (settings = {}) => {
        const key = await client.ok('post', '/api-keys', { name: 'Deploy', scopes: ['read'], ...settings });
        return { ...client.as(key.key), ...key };
      },
      addSite: (reply?, settings?) => this.addSite(client, reply, settings),
    };
  }

  /** Waits for the next mail to an address. Without SMTP_URL it is in the log. */
  async mailTo(address) {
    const isUnread = (mail) => mail?.to === address && !mail.isRead;
    const mail = await until(() => (this.inbox ?? this.logs.map((line) => line.mail)).find(isUnread));
    return Object.assign(mail, { isRead: true });
  }

  async codeFor(email) {
    await this.api.ok('post', '/api/v1/auth/send-code', { email });
    return /\b\d{6}\b/.exec((await this.mailTo(email)).text)[0];
  }

  async invite(team, role, email = newAddress()) {
    const invitation = await team.ok('post', '/invitations', { email, role });
    return { ...invitation, token: /invitation#(\S+)/.exec((await this.mailTo(email)).text)[1] };
  }

  /** A new account that has joined a team by invitation, as a client for that team. */
  async join(team, role) {
    const { email, token } = await this.invite(team, role);
    return this.signUp({ email, invitation: token });
  }

  /** Every row of every table, as text by table. */
  async dump() {
    const tables = await this.database.query(
      "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' ORDER BY 1",
    );
    const columns = tables.map(
      ({ name }) => `(SELECT string_agg(t::text, E'\\n' ORDER BY t::text) FROM ${name} t) AS "${name}"`,
    );
    const [dump] = await this.database.query(`SELECT ${columns}`);
    for (const { packed_modules } of await this.database.query(
      'SELECT packed_modules FROM snapshots ORDER BY id',
    ))
      dump.snapshots += brotliDecompressSync(packed_modules);
    return dump;
  }

  /** A site in a team of its own. */
  async site(reply?, settings?) {
    return this.addSite(await this.signUp(), reply, settings);
  }

  /** Given a reply, the site gets an endpoint, with its schedule paused unless `settings` says otherwise. */
  async addSite(team, reply, settings = {}) {
    const { id, slug } = await team.ok('post', '/sites', { name: `Site ${randomUUID().slice(0, 8)}` });
    const client = team.below(`/sites/${id}`);
    const latestRun = async () => (await client.read('/sync-runs?limit=1')).data[0];
    const site = {
      ...client,
      id,
      slug,
      team,
      endpoint: undefined,
      async connect(firstReply, integration = {}) {
        site.endpoint = await startEndpoint(firstReply);
        const { url } = site.endpoint;
        await client.ok('put', '/integration', { url, authMode: 'none', enabled: false, ...integration });
      },
      items: (query = '') => client.list(`/roadmap-items?sort=title&limit=200&${query}`),
      addItem: (fields = {}) =>
        client.ok('post', '/roadmap-items', { title: 'Gift cards', status: 'proposed', ...fields }),
      upload: (files, query = '') =>
        Object.entries(files).reduce(
          (sent, [name, bytes]) => sent.attach('files', Buffer.from(bytes), name),
          client.post(`/roadmap-imports?${query}`),
        ),
      firstRun: () => {
        this.poll();
        return until(latestRun);
      },
      sync(nextReply?) {
        if (nextReply) site.endpoint.reply = nextReply;
        return client.ok('post', '/sync');
      },
      /** Moves the clock to the next sync, and gives the run that the schedule then makes. */
      nextScheduledRun: async (nextReply?) => {
        if (nextReply) site.endpoint.reply = nextReply;
        const before = await latestRun();
        const { nextSyncAt } = await client.read('/integration');
        this.clock.advance(Math.max(0, Date.parse(nextSyncAt) - this.clock.now().getTime()));

        return until(async () => {
          const run = await latestRun();
          return run?.id !== before?.id && run;
        });
      },
    };
    if (reply) await site.connect(reply, settings);
    return site;
  }
}
