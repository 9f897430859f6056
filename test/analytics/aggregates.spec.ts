// Every aggregate is compared with a plain computation over a list of events that the test keeps itself.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import pg from 'pg';
import { addApp, aMetric, newApp, rollUp } from '../support/analytics.js';
import { DAY, HOUR, MINUTE, useCopper } from '../support/copper.js';
import { until } from '../support/until.js';

const copper = useCopper();

/** The last four days include the night in which Berlin's clocks go back. */
const NOW = Date.parse('2026-10-27T12:20:00Z');
beforeAll(() => (copper.clock.offset = NOW - Date.now()));

const PHASES = ['start', 'complete', 'fail', 'cancel', 'record'];
const ZONES = ['UTC', 'Europe/Berlin', 'Asia/Kathmandu', 'America/St_Johns'];
const FIELDS = {
  app_version: ['1.0', '1.1'],
  device_model: ['A', 'B'],
  os_version: ['17', '18'],
  environment: ['ios', 'macos'],
};
const USERS = ['ann', 'bob', 'cy'];
const ANONYMOUS = ['owl_anon_1', 'owl_anon_2'];
const STEPS = ['basket', 'address', 'paid'];

const maybe = (arbitrary, freq = 4) => fc.option(arbitrary, { nil: undefined, freq });
/** On a quarter of an hour or a millisecond beside it, where periods begin and end. */
const time = fc
  .tuple(fc.noBias(fc.integer({ min: 0, max: 4 * 96 })), fc.constantFrom(0, 0, -1, 1))
  .map(([quarters, offset]) => NOW - 5 * MINUTE - quarters * 15 * MINUTE + offset);

const sentEvent = fc.record({
  id: fc.noBias(fc.nat(150)),
  message: fc.oneof(
    {
      weight: 3,
      arbitrary: fc.constantFrom(...PHASES, 'complete', 'fail').map((phase) => `metric:checkout:${phase}`),
    },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        ...STEPS.map((step) => `step:${step}`),
        'metric:other:fail',
        'sdk:screen_appeared',
      ),
    },
  ),
  time,
  duration: maybe(fc.nat(5_000)),
  error: maybe(fc.constantFrom('Timeout', 'Declined')),
  user_id: maybe(fc.constantFrom(...USERS, ...ANONYMOUS), 8),
  variant: maybe(fc.constantFrom('a', 'b')),
  is_dev: fc.constantFrom(false, false, false, true),
  ...Object.fromEntries(
    Object.entries(FIELDS).map(([name, values]) => [name, maybe(fc.constantFrom(...values))]),
  ),
});

const question = fc.record({
  since: fc.oneof(time, fc.constant(NOW - 6 * DAY)),
  until: maybe(time, 2),
  data_mode: fc.constantFrom('production', 'all', 'development'),
  filters: fc.subarray(
    [...Object.entries(FIELDS).map(([name, [value]]) => [name, value]), ['user_id', 'ann'], ['app_id', 0]],
    { maxLength: 2 },
  ),
  group_by: fc.constantFrom(
    'time:hour',
    'time:day',
    'time:day',
    'time:week',
    'app_id',
    ...Object.keys(FIELDS),
  ),
  timezone: fc.constantFrom(...ZONES),
});

const batch = (type) =>
  fc.record({
    type: fc.constant(type),
    app: fc.nat(1),
    events: fc.array(sentEvent, { minLength: 20, maxLength: 50 }),
  });
const step = fc.record({
  change: fc.oneof(
    batch('ingest'),
    batch('import'),
    fc.record({
      type: fc.constant('claim'),
      from: fc.constantFrom(...ANONYMOUS),
      to: fc.constantFrom(...USERS),
    }),
    fc.record({ type: fc.constant('erase'), user: fc.constantFrom(...USERS) }),
  ),
  rollsUp: fc.boolean(),
  questions: fc.array(question, { minLength: 3, maxLength: 3 }),
});

const rounded = (value, digits = 2) =>
  Number.isNaN(value) ? null : Math.round(value * 10 ** digits) / 10 ** digits;
const countOf = (events, phase) => events.filter(({ message }) => message.endsWith(`:${phase}`)).length;
const durationsOf = (events) => events.flatMap(({ duration }) => duration ?? []).sort((a, b) => a - b);
const usersOf = (events) => new Set(events.flatMap(({ user_id }) => user_id ?? []));
const near = (value) => (Number.isNaN(value) ? null : expect.closeTo(value, 1.9));

function percentile(sorted, share) {
  const rank = share * (sorted.length - 1);
  return sorted[Math.floor(rank)] + (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]) * (rank % 1);
}

function groupsOf(events, keyOf) {
  const groups = new Map();
  for (const event of events) groups.set(keyOf(event), [...(groups.get(keyOf(event)) ?? []), event]);
  return [...groups];
}

function countsOf(events) {
  const durations = durationsOf(events);
  return {
    total_count: events.length,
    complete_count: countOf(events, 'complete'),
    fail_count: countOf(events, 'fail'),
    success_rate: rounded(
      (100 * countOf(events, 'complete')) / (countOf(events, 'complete') + countOf(events, 'fail')),
    ),
    duration_avg_ms: near(durations.reduce((sum, each) => sum + each, 0) / durations.length),
  };
}

const DAYS = Object.fromEntries(
  ZONES.map((timeZone) => [timeZone, new Intl.DateTimeFormat('sv', { timeZone })]),
);

/** The local day that a group starts on, or for an hour its instant. */
function groupKeyOf(event, { group_by, timezone }) {
  if (!group_by.startsWith('time:')) return event[group_by] ?? null;
  if (group_by === 'time:hour') return Math.floor(event.time / HOUR) * HOUR;
  const day = new Date(DAYS[timezone].format(event.time));
  if (group_by === 'time:week') day.setUTCDate(day.getUTCDate() - ((day.getUTCDay() + 6) % 7));
  return `${day.toISOString().slice(0, 10)} 00:00:00`;
}

function funnelOf(events, mode) {
  const reached = [...usersOf(events)].map((user) => {
    const firsts = STEPS.map((name) =>
      Math.min(
        ...events
          .filter(({ user_id, message }) => user_id === user && message === `step:${name}`)
          .map((event) => event.time),
      ),
    );
    if (mode === 'open') return firsts.findLastIndex(Number.isFinite) + 1;
    const stop = firsts.findIndex((first, index) => first === Infinity || first <= firsts[index - 1]);
    return stop < 0 ? STEPS.length : stop;
  });
  return STEPS.map((_, index) => reached.filter((count) => count > index).length);
}

class Model {
  events = new Map();
  claims = new Map();

  constructor(
    readonly apps,
    readonly funnel,
  ) {}

  async apply(change) {
    const { site } = this.apps[0];
    if (change.type === 'claim') {
      const moved = [...this.events.values()].filter(({ user_id }) => user_id === change.from);
      expect(await this.apps[0].claim(change.from, change.to)).toEqual({
        claimed: true,
        events_reassigned_count: moved.length,
      });
      for (const event of moved) event.user_id = change.to;
      return void this.claims.set(change.from, change.to);
    }
    if (change.type === 'erase') {
      await site.ok(
        'delete',
        `/people/${(await site.ok('post', '/people', { externalId: change.user })).id}`,
      );
      for (const [key, { user_id }] of this.events) if (user_id === change.user) this.events.delete(key);
      for (const [from, to] of this.claims) if (to === change.user) this.claims.delete(from);
      return;
    }

    const app = this.apps[change.app];
    let accepted = 0;
    const sent = change.events.map(({ id, time, duration, error, variant, ...fields }, index) => {
      const key = `${app.id} ${id}`;
      const user_id = this.claims.get(fields.user_id) ?? fields.user_id;
      if (!this.events.has(key)) accepted += 1;
      if (!this.events.has(key) || change.type === 'import')
        this.events.set(key, { ...change.events[index], user_id, app_id: app.id });
      return {
        ...fields,
        client_event_id: `event-${id}`,
        session_id: `session-${id % 7}`,
        level: fields.message.endsWith(':fail') ? 'error' : 'info',
        timestamp: new Date(time).toISOString(),
        custom_attributes: { duration_ms: duration, error },
        experiments: { layout: variant },
      };
    });
    expect(await app[change.type](...sent)).toMatchObject({ accepted, rejected: 0 });
  }

  async check(asked) {
    const { site, reader } = this.apps[0];
    const [since, last] = [asked.since, asked.until].sort();
    const filters = asked.filters.map(([name, value]) => [
      name,
      name === 'app_id' ? this.apps[value].id : value,
    ]);
    const matching = [...this.events.values()].filter(
      (event) =>
        event.time >= since &&
        !(event.time > last) &&
        (asked.data_mode === 'all' || event.is_dev === (asked.data_mode === 'development')) &&
        filters.every(([name, value]) => event[name] === value),
    );
    const period = [
      ['since', since],
      ['until', last],
    ].flatMap(([name, at]) => (at ? [[name, new Date(at).toISOString()]] : []));
    const parameters = [...period, ['data_mode', asked.data_mode], ...filters];
    const query = new URLSearchParams([
      ...parameters,
      ['group_by', asked.group_by],
      ['timezone', asked.timezone],
    ]);
    const ownQuery = new URLSearchParams(
      parameters.map(([name, value]) => [name.replace(/_(.)/, (_, letter) => letter.toUpperCase()), value]),
    );

    this.checkMetric(
      (await reader.read(`/projects/${site.id}/metrics/checkout/query?${query}`)).aggregation,
      matching,
      asked,
    );
    const summary = await site.read(`/events/summary?${ownQuery}&timeZone=${asked.timezone}`);
    expect(summary).toMatchObject({
      events: matching.length,
      errors: countOf(matching, 'fail'),
      views: countOf(matching, 'screen_appeared'),
      users: usersOf(matching).size,
      sessions: new Set(matching.map(({ id }) => id % 7)).size,
    });
    expect(
      summary.series.map(({ start, events }) => [
        `${DAYS[asked.timezone].format(new Date(start))} 00:00:00`,
        events,
      ]),
    ).toEqual(
      groupsOf(matching, (event) => groupKeyOf(event, { ...asked, group_by: 'time:day' }))
        .map(([day, { length }]) => [day, length])
        .sort(),
    );
    for (const mode of ['open', 'closed']) {
      const { steps, variants } = await site.read(
        `/funnels/${this.funnel.id}/report?${ownQuery}&mode=${mode}&experiment=layout`,
      );
      expect(steps.map(({ users }) => users)).toEqual(funnelOf(matching, mode));
      expect(
        STEPS.map((_, index) => variants.reduce((sum, each) => sum + each.steps[index].users, 0)),
      ).toEqual(funnelOf(matching, mode));
    }
  }

  checkMetric({ groups, ...figures }, matching, asked) {
    const events = matching.filter(({ message }) => message.startsWith('metric:checkout:'));
    const durations = durationsOf(events);
    const failures = events.filter(({ message, error }) => message.endsWith(':fail') && error);
    expect(figures).toEqual({
      ...countsOf(events),
      ...Object.fromEntries(PHASES.map((phase) => [`${phase}_count`, countOf(events, phase)])),
      ...Object.fromEntries(
        [50, 95, 99].map((rank) => [`duration_p${rank}_ms`, near(percentile(durations, rank / 100))]),
      ),
      duration_count: durations.length,
      unique_users: usersOf(events).size,
      error_breakdown: groupsOf(failures, ({ error }) => error)
        .map(([error, { length }]) => ({ error, count: length }))
        .sort((a, b) => b.count - a.count || a.error.localeCompare(b.error)),
      approximate: false,
      groups_truncated: false,
    });
    const keyOf = ({ key, value }) =>
      key === 'time:hour'
        ? Date.parse(value.replace(/([-+]\d\d)$/, '$1:00'))
        : key.startsWith('time:')
          ? value.slice(0, 19)
          : value;
    expect(new Map(groups.map(({ key, value, ...counts }) => [keyOf({ key, value }), counts]))).toEqual(
      new Map(
        groupsOf(events, (event) => groupKeyOf(event, asked)).map(([key, grouped]) => [
          key,
          countsOf(grouped),
        ]),
      ),
    );
  }
}

test('every aggregate equals a plain computation, through late events, imports, claims, erasure and rollups', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      batch('import'),
      fc.array(step, { minLength: 8, maxLength: 8 }),
      async (first, steps) => {
        const app = await newApp(copper, { platform: 'apple' });
        const funnel = await app.site.ok('post', '/funnels', {
          name: 'Checkout',
          steps: STEPS.map((name) => ({ name, stepName: name })),
        });
        const model = new Model([app, await addApp(copper, app.site, { platform: 'apple' })], funnel);
        await model.apply(first);
        await rollUp(copper);
        for (const { change, rollsUp, questions } of steps) {
          await model.apply(change);
          if (rollsUp) await rollUp(copper);
          seen.add(`${change.type} ${rollsUp}`);
          for (const asked of questions) await model.check(asked);
        }
        // This also covers the sketches, which answers use only above 100,000 events.
        await rollUp(copper);
        await expectRollupsToMatch(app.site, [...model.events.values()]);
      },
    ),
    { seed: 7, numRuns: 5, endOnFailure: true },
  );
  expect(seen.size).toBe(8);
}, 180_000);

async function expectRollupsToMatch(site, all) {
  for (const [period, length] of [
    ['hour', HOUR],
    ['day', DAY],
  ]) {
    const end = Math.floor(NOW / length) * length;
    const events = all.filter(
      ({ message, is_dev, time }) => message.startsWith('metric:checkout:') && !is_dev && time < end,
    );
    const rows = await copper.database.query(
      `SELECT starts_at, cardinality(user_hashes) AS users, (SELECT coalesce(sum(n), 0)::integer FROM unnest(duration_bin_counts) n) AS durations
       FROM metric_rollups WHERE site_id = $1 AND metric = 'checkout' AND period = $2 AND dimension = '' AND NOT is_dev AND starts_at < $3`,
      [site.id, period, new Date(end)],
    );
    expect(new Map(rows.map(({ starts_at, ...sizes }) => [starts_at.getTime(), sizes]))).toEqual(
      new Map(
        groupsOf(events, ({ time }) => Math.floor(time / length) * length).map(([start, grouped]) => [
          start,
          { users: usersOf(grouped).size, durations: durationsOf(grouped).length },
        ]),
      ),
    );
  }
}

test('figures are exact for 100,000 events, and above that they are within 1% and say so', async () => {
  const app = await newApp(copper);
  const start = NOW - 3 * DAY;
  const events = Array.from({ length: 100_000 }, (_, index) => ({
    duration: index % 50 === 0 ? 0 : (index * 7_919) % 10_007,
    user_id: `user-${(index * 31) % 60_013}`,
  }));
  // Each hour gets one event through the API, which marks it as stale. SQL adds the others much faster.
  const hours = events
    .slice(0, 50)
    .map(({ duration, user_id }, hour) =>
      aMetric('complete', duration, { user_id, timestamp: new Date(start + hour * HOUR).toISOString() }),
    );
  copper.clock.offset += HOUR;
  await app.import(...hours);
  copper.clock.offset -= HOUR;
  await copper.database.query(
    `INSERT INTO analytics_events (id, team_id, site_id, app_id, key_id, occurred_at, received_at, is_dev, session_id, level, message, metric, phase, duration_ms, user_id)
     SELECT gen_random_uuid(), $1, $2, $3, $3, $4::timestamptz + n * interval '1.7 s', now(), false, '', 'info', '', 'checkout', 'complete', duration, user_id
     FROM unnest($5::float8[], $6::text[]) WITH ORDINALITY AS given(duration, user_id, n)`,
    [
      app.site.team.id,
      app.site.id,
      app.id,
      new Date(start),
      events.slice(50).map(({ duration }) => duration),
      events.slice(50).map(({ user_id }) => user_id),
    ],
  );
  copper.clock.offset += HOUR;
  await rollUp(copper);

  const ask = () => app.site.read('/metrics/checkout/report?since=5d');
  const figuresOf = (report) => [
    report.uniqueUsers,
    report.durationP50Ms,
    report.durationP95Ms,
    report.durationP99Ms,
  ];
  const expected = () => [
    usersOf(events).size,
    ...[0.5, 0.95, 0.99].map((share) => rounded(percentile(durationsOf(events), share))),
  ];
  const exact = await ask();
  expect([exact.totalCount, exact.approximate, figuresOf(exact)]).toEqual([100_000, false, expected()]);

  const late = Array.from({ length: 1_000 }, () => ({ duration: 20_000, user_id: randomUUID() }));
  await app.import(
    ...late.map(({ duration, user_id }) =>
      aMetric('fail', duration, { user_id, timestamp: new Date(start + 3 * HOUR).toISOString() }),
    ),
  );
  events.push(...late);
  for (const prepare of [() => undefined, () => rollUp(copper)]) {
    await prepare();
    const estimated = await ask();
    expect(estimated).toMatchObject({ totalCount: 101_000, failCount: 1_000, approximate: true });
    const errors = expected().map((value, index) => Math.abs(figuresOf(estimated)[index] / value - 1));
    expect(Math.max(...errors)).toBeLessThan(0.006);
  }
}, 120_000);

test("more users than the sketch holds are estimated within 1%, from Postgres's own hashes", async () => {
  const { MAX_USER_HASHES, UserSketch } = await importBuilt('analytics/postgres/sketches');
  const sketch = new UserSketch();
  for (const [first, last] of [
    [1, 400_000],
    [300_001, 700_000],
  ]) {
    const [{ hashes }] = await copper.database.query(
      `SELECT ARRAY(SELECT DISTINCT hashtext('user-' || n) FROM generate_series(${first}, ${last}) n ORDER BY 1 LIMIT ${MAX_USER_HASHES}) AS hashes`,
    );
    sketch.add(Int32Array.from(hashes));
    expect(Math.abs(sketch.estimate() / last - 1)).toBeLessThan(0.01);
  }
});

test('an event that arrives while its hour is being rolled up is not lost', async () => {
  const app = await newApp(copper);
  const timestamp = new Date(NOW - 2 * DAY).toISOString();
  await app.ingest(aMetric('complete', 1, { timestamp }));
  // The job reads the hour's events, and then waits here to store their rollup.
  const blocker = new pg.Client({ connectionString: copper.database.url });
  await blocker.connect();
  await blocker.query('BEGIN');
  await blocker.query(
    `INSERT INTO metric_rollups VALUES ($1, $2, 'checkout', 'hour', '', date_trunc('hour', $3::timestamptz, 'UTC'), '', false, 0, 0, 0, 0, 0, 0, 0)`,
    [app.site.team.id, app.site.id, timestamp],
  );
  copper.clock.advance(MINUTE);
  await until(
    async () =>
      (
        await copper.database.query(
          "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'",
        )
      ).length,
  );

  await app.ingest(aMetric('complete', 1, { timestamp }));
  const count = async () => (await app.site.read('/metrics/checkout/report?since=5d')).totalCount;
  expect(await count()).toBe(2);
  await blocker.end();
  await until(
    async () =>
      (await copper.database.query('SELECT FROM metric_rollups WHERE site_id = $1', [app.site.id])).length,
  );
  expect(await count()).toBe(2);
  await rollUp(copper);
  expect(
    await copper.database.query('SELECT FROM stale_metric_days WHERE site_id = $1', [app.site.id]),
  ).toEqual([]);
  expect(await count()).toBe(2);
});
