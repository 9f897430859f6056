// What becomes of data that 0.2.0 stored with less care. The rows are put into its schema as it would have stored them.
import { recordOf, useUpgraded } from '../support/upgraded.js';

describe('an installation that began with 0.1.0', () => {
  const later = new Date(Date.now() + 60_000);
  const upgraded = useUpgraded('0.1.0', async ({ copper, copy }) => {
    const aKey = (name, fields) => copy('api_keys', { name, key_hash: name, ...fields });
    await aKey('Reader', { scopes: ['read'] });
    await aKey('New', { created_at: later });
    const changes = { scopes: { from: ['read'], to: ['read', 'write'] } };
    await copy('audit_entries', {
      action: 'api_key.updated',
      target_id: await aKey('Edited'),
      details: { changes },
      created_at: later,
    });
    await copper.database.query("UPDATE webhooks SET events = '{}'");
    for (const type of ['feedback.created', 'sync.failing'])
      await copy('webhook_deliveries', { events: [type], status: 'pending' });
  });

  test('its keys of that time reach nothing that came later', async () => {
    const key = upgraded.site.as(recordOf('0.1.0').apiKey);
    await key.get('/feedback').expect(200);
    await key.post('/roadmap-items', { title: 'Still works', status: 'paused' }).expect(201);
    await key.get('/people-export').expect(403);
    await key.post('/messages', { to: { all: true }, text: 'Hello' }).expect(403);
    await key.post('/portal/identity-secret').expect(403);
    const scopes = Object.fromEntries(
      (await upgraded.team.list('/api-keys')).map(({ name, scopes }) => [name, scopes]),
    );
    expect(scopes).toMatchObject({ New: ['read', 'write'], Edited: ['read', 'write'] });
    expect([scopes.Reader.length, scopes.Reader.every((scope) => scope.endsWith(':read'))]).toEqual([
      11,
      true,
    ]);
  });

  test('its webhook is not sent the feedback that was waiting for it', async () => {
    const waiting = (await upgraded.team.list('/webhook-deliveries?status=pending')).flatMap(
      ({ events }) => events,
    );
    expect([waiting.includes('sync.failing'), waiting.includes('feedback.created')]).toEqual([true, false]);
  });
});

describe('the data of 0.2.0', () => {
  const email = 'zqada@example.com';
  const ids = {};
  const upgraded = useUpgraded('0.2.0', async ({ copy }) => {
    const now = new Date();
    let entries = 0;
    const audit = (target_id, action, details) =>
      copy('audit_entries', {
        id: `ffffffff-0000-7000-8000-${String(entries++).padStart(12, '0')}`,
        target_id,
        action,
        details,
      });
    const histories = {
      Approved: ['open', 'declined'],
      Rejected: ['declined'],
      Withdrawn: ['open', 'pending', 'declined'],
    };

    for (const [title, statuses] of Object.entries(histories)) {
      const id = await copy('ideas', {
        title,
        status: 'declined',
        merged_into_idea_id: null,
        merged_into_item_id: null,
      });
      await audit(id, 'idea.created', {});
      for (const status of statuses) await audit(id, 'idea.updated', { status });
    }

    ids.person = await copy('people', {
      email,
      anonymous: false,
      external_id: null,
      visitor_key: 'key',
      unsubscribe_token: null,
    });
    const fields = JSON.stringify([
      ['friend_email', 'friend@example.com'],
      ['correo', email],
    ]);
    ids.submission = await copy('form_submissions', {
      fields,
      email: 'friend@example.com',
      search_text: `friend@example.com\n${email}`,
    });
    const item = await copy('roadmap_items', {
      slug: 'zqwords',
      title: 'zqwords',
      description: 'zqnumber \\*1\nOur plan',
      private: true,
      source: 'manual',
      version: 1,
      created_at: now,
    });
    await copy('roadmap_changes', {
      item_id: item,
      version: 1,
      via: 'edit',
      fields: [{ field: 'title', from: null, to: 'zqwords' }],
    });
    await audit(item, 'item.created', { slug: 'zqwords' });
    await copy('feedback', {
      number: 99,
      person_id: null,
      email,
      title: 'zqwords',
      description: 'zqnumber *1',
      search_text: email,
      item_id: item,
    });
    for (const [type, body] of [
      ['feedback.created', { type: 'feedback.created', data: { feedback: { email, title: 'zqdeleted' } } }],
      [
        'roadmap.item.created',
        { type: 'roadmap.item.created', data: { item: { id: item, title: 'zqwords' } } },
      ],
      ['issue.created', { text: 'New error: zqerror' }],
    ])
      await copy('webhook_deliveries', {
        events: [type],
        body: JSON.stringify(body),
        status: 'succeeded',
        person_id: null,
      });
  });

  test('a declined idea stays public only if it was open when it was declined', async () => {
    const ideas = await upgraded.site.list('/ideas?status=declined');
    expect(Object.fromEntries(ideas.map(({ title, isPublic }) => [title, isPublic]))).toEqual({
      Approved: true,
      Rejected: false,
      Withdrawn: false,
    });
  });

  test("a submission's sender is found again", async () => {
    expect(await upgraded.site.read(`/submissions/${ids.submission}`)).toMatchObject({ email });
  });

  test('an erasure reaches the copies that it made', async () => {
    const tablesWithMark = async () =>
      Object.entries(await upgraded.copper.dump()).flatMap(([name, rows]) =>
        /\bzq(?:ada|words|number|deleted|error)/.test(rows) ? [name] : [],
      );
    expect(await tablesWithMark()).toEqual(
      expect.arrayContaining(['audit_entries', 'roadmap_changes', 'webhook_deliveries']),
    );
    await upgraded.site.ok('delete', `/people/${ids.person}`);
    expect(await tablesWithMark()).toEqual([]);
    expect(await upgraded.site.list('/roadmap-items?q=erased')).toMatchObject([{ summary: 'Our plan' }]);
  });
});

describe('what 0.2.0 stored as spam', () => {
  const ids = {};
  const upgraded = useUpgraded('0.2.0', async ({ copper, copy }) => {
    await copper.database.query("UPDATE forms SET spam_words = '{casino}'");
    const aSpam = (spam_reason, fields, others = {}) =>
      copy('form_submissions', {
        spam: true,
        spam_reason,
        fields: JSON.stringify(Object.entries(fields)),
        delivered_at: null,
        expires_at: new Date(0),
        ...others,
      });
    ids.fast = await aSpam('too_fast', { message: 'Hello' });
    ids.university = await aSpam('throwaway_address', { email: 'a@nus.edu.sg' }, { email: 'a@nus.edu.sg' });
    ids.fastWithWord = await aSpam('too_fast', { message: 'A casino' });
    ids.honeypot = await aSpam('honeypot', { _honey: 'x' });
    const submission_id = await aSpam('manual', { message: 'Pills' }, { expires_at: new Date() });
    ids.thread = await copy('feedback', {
      submission_id,
      number: 99,
      retry_key: null,
      source: 'form',
      status: 'new',
      resolved_at: null,
    });
  });

  test('is kept if only a weak sign spoke against it, and says that nobody was told', async () => {
    const { copper, site } = upgraded;
    const { deleteExpiredSubmissions } = await importBuilt('forms/submissions/submissions.store');
    await deleteExpiredSubmissions(
      await copper.service('platform/database/database', 'Database'),
      copper.clock.now(),
    );
    const read = (name) => site.read(`/submissions/${ids[name]}`);
    const released = { spam: false, spamReason: null, toldNobody: true };
    expect(await read('fast')).toMatchObject({
      ...released,
      warnings: [expect.stringContaining('soon after')],
    });
    expect(await read('university')).toMatchObject({ ...released, warnings: [] });
    expect(await read('fastWithWord')).toMatchObject({ spam: true, spamReason: 'keyword' });
    await site.get(`/submissions/${ids.honeypot}`).expect(404);
  });

  test('has its thread closed, and marked for the report to leave out', async () => {
    const { copper, site } = upgraded;
    expect(await site.read(`/feedback/${ids.thread}`)).toMatchObject({ status: 'closed' });
    expect(await copper.database.query('SELECT id FROM feedback WHERE spam')).toEqual([{ id: ids.thread }]);
  });
});
