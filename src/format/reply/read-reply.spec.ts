import fc from 'fast-check';
import { SEED, sentReply } from '../../../test/support/arbitraries.js';
import { failureOf, read, readOne } from '../../../test/support/reading.js';
import { anItem, withItems, withModules } from '../../../test/support/replies.js';
import { ReadFailure } from '../failure.js';
import { capWarnings } from '../findings/findings.js';

const reply = withItems(anItem({ title: '“Café” – 5 €' }));
const json = JSON.stringify(reply);
const many = (count, fields) =>
  Array.from({ length: count }, (_, index) => anItem({ slug: `item-${index}`, ...fields(index) }));

describe('the envelope', () => {
  test.each([
    ['{ items }', reply, []],
    ['an array', withModules({ roadmaps: [anItem()] }), []],
    ['top-level items', { site: 'a', fetchedAt: reply.fetchedAt, items: [anItem()] }, ['legacy_envelope']],
    [
      'keys in other letters',
      { ...reply, modules: undefined, Modules: { Roadmaps: { Items: [anItem()] } } },
      [],
    ],
    ['no site, fetchedAt or version', { modules: reply.modules }, Array(3).fill('envelope_field')],
    ['the version as text', { ...reply, version: '1' }, ['version_as_text']],
    ['an unknown module', withModules({ ...reply.modules, roadmap: [] }), ['unknown_module']],
  ])('%s is read, with nothing above a notice', (_, sent, codes) => {
    const reading = read(sent);
    expect(reading).toMatchObject({ items: [{ slug: 'gift-cards' }], codes });
    expect(reading.warnings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
  });

  test.each([
    ['invalid_envelope', null],
    ['invalid_envelope', []],
    ['invalid_envelope', { error: 'down' }],
    ['invalid_envelope', { version: 1, modules: 'none' }],
    ['invalid_envelope', { error: 'down', items: [] }],
    ['invalid_envelope', { ...withItems(), success: false }],
    ['unsupported_version', { ...reply, version: 2 }],
    ['unsupported_version', { version: 'next', data: {} }],
  ])('%s: %j', (code, sent) => expect(failureOf(sent).code).toBe(code));

  test.each([
    ['read', []],
    ['read', { items: [] }],
    ['absent', undefined],
    ['absent', null],
    ['absent', {}],
    ['invalid', 'soon'],
    ['invalid', { items: null }],
    ['invalid', { items: [], error: 'no such folder' }],
    ['invalid', [null, 'junk']],
  ])('roadmaps is %s as %j', (state, roadmaps) =>
    expect(read(withModules({ roadmaps })).roadmaps.state).toBe(state),
  );

  test.each([
    ['roadmaps', 'not a list of items'],
    ['blog', 'not an object'],
  ])('the warning for %s sent as text says that it is %s', (name, cause) =>
    expect(read(withModules({ [name]: 'soon' })).warnings).toMatchObject([
      { code: 'module_invalid', message: expect.stringContaining(cause) },
    ]),
  );

  test("an empty blog, and PHP's empty map of modules, are absent", () => {
    for (const modules of [{ blog: {} }, { blog: [] }, []])
      expect(read(withModules(modules))).toMatchObject({ blog: { state: 'absent' }, codes: [] });
  });
});

describe('the bytes', () => {
  const windows1252 = Buffer.from(
    json.replace(/[“”–€]/g, (each) => '\x93\x94\x96\x80'['“”–€'.indexOf(each)]),
    'latin1',
  );

  test.each([
    ['a BOM', Buffer.from(`\uFEFF${json}`), 'application/json', []],
    ['UTF-16 LE', Buffer.from(`\uFEFF${json}`, 'utf16le'), 'application/json; charset=utf-8', []],
    ['UTF-16 BE', Buffer.from(`\uFEFF${json}`, 'utf16le').swap16(), 'application/json', []],
    ['UTF-16 without a BOM', Buffer.from(json, 'utf16le'), 'application/json; charset=utf-16', []],
    ['a declared charset', windows1252, 'application/json;charset=latin1', []],
    ['an undeclared charset', windows1252, 'application/json', ['encoding_guessed']],
    [
      'UTF-8 under another label',
      Buffer.from(json),
      'application/json; charset=iso-8859-1',
      ['encoding_mislabelled'],
    ],
    [
      'one broken character',
      Buffer.from(Buffer.from(json).toString('latin1').replace('online', '\xf0\x9f'), 'latin1'),
      'application/json',
      ['encoding_damaged'],
    ],
    ['text/plain', Buffer.from(json), 'text/plain', ['content_type']],
    ['no content type', Buffer.from(json), null, ['content_type']],
  ])('%s', (_, bytes, contentType, codes) => {
    expect(read(bytes, { contentType })).toMatchObject({ items: [{ title: '“Café” – 5 €' }], codes });
  });

  test.each([
    [json.slice(0, -9), /ends too early/],
    ['{\n  "site": "a",\n}', /trailing comma at line 3, column 1/],
    ['{"site": "a",\n "version": NaN, "modules": {}}', /JSON does not have at line 2, column 13/],
    ['// generated\n{"site": "a", "version": 1, "modules": {}}', /comment at line 1, column 1/],
    ['  <!DOCTYPE html>', /HTML page/],
    ['', /empty/],
  ])('%j is not JSON', (text, message) => {
    expect(failureOf(Buffer.from(text))).toEqual({
      code: 'not_json',
      message: expect.stringMatching(message),
    });
  });
});

describe('limits', () => {
  const nested = (depth) =>
    Buffer.from(
      `{"modules":{},"note":"\\\\\\"${'['.repeat(99)}\\\\","x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`,
    );

  test('64 levels are read, and 65 are refused', () => {
    expect(failureOf(nested(64))).toBeNull();
    expect(failureOf(nested(65))).toEqual({ code: 'too_large', message: expect.stringContaining('64') });
  });

  test('10 MiB are read, and one more byte is refused', () => {
    const padded = (size) => Buffer.from('{"modules":{}}'.padEnd(size));
    expect(failureOf(padded(10 * 2 ** 20))).toBeNull();
    expect(failureOf(padded(10 * 2 ** 20 + 1))).toEqual({
      code: 'too_large',
      message: expect.stringContaining('10 MiB'),
    });
  });

  test('5,000 items are read, and one more makes the module invalid', () => {
    expect(read(withItems(...many(5000, () => ({})))).items).toHaveLength(5000);
    expect(read(withItems(...many(5001, () => ({}))))).toMatchObject({
      roadmaps: { state: 'invalid' },
      warnings: [{ code: 'too_many_items', message: expect.stringContaining('5,000') }],
    });
  });
});

describe('warnings', () => {
  test('say where, what was found, what was done and how to fix it', () => {
    const [warning] = readOne({ status: 'Simmering' }).warnings;
    expect(warning).toMatchObject({
      module: 'roadmaps',
      severity: 'warning',
      code: 'status_unknown',
      path: 'modules.roadmaps.items[0].status',
      slug: 'gift-cards',
      found: 'Simmering',
      action: 'It was read as proposed.',
      fix: expect.stringContaining('statusMap'),
    });
    for (const part of [warning.found, warning.action, warning.fix]) expect(warning.message).toContain(part);
  });

  test('five hundred items with one fault are one warning with a count and examples', () => {
    const { warnings } = read(withItems(...many(500, (index) => ({ date: `item-${index}` }))));
    expect(warnings).toMatchObject([
      { code: 'date_invalid', count: 500, message: expect.stringContaining('500 times') },
    ]);
    expect(warnings[0].examples.map(({ slug }) => slug)).toEqual(
      many(10, () => ({})).map(({ slug }) => slug),
    );
  });

  test('the 200 gravest are kept, and the rest are counted', () => {
    const { warnings, omittedWarnings } = capWarnings(
      read(withItems(...many(250, (index) => ({ status: `word ${index}` })), null)).warnings,
    );
    expect([warnings.length, omittedWarnings, warnings[0].severity]).toEqual([200, 51, 'error']);
  });
});

describe('an echoed token', () => {
  test.each([
    's3cret/+ t=',
    's3cret%2F%2B%20t%3D',
    's3cret%2f%2b+t=',
    's3cret%252F%252B%2520t%253D',
    btoa('s3cret/+ t='),
  ])('is redacted as %s', (echo) => {
    expect(readOne({ description: `a ${echo} b` }, { token: 's3cret/+ t=' })).toMatchObject({
      item: { description: 'a [redacted] b' },
      codes: ['token_in_reply'],
    });
  });

  test('that is also an ordinary word is redacted only where it is a credential', () => {
    const { item } = readOne(
      { description: 'The latest test: /api?key=test, Bearer test' },
      { token: 'test' },
    );
    expect(item.description).toBe('The latest test: /api?key=[redacted], Bearer [redacted]');
  });
});

describe('properties', () => {
  const readOrFail = (sent) => {
    try {
      return read(sent);
    } catch (error) {
      if (error instanceof ReadFailure) return null;
      throw error;
    }
  };

  test('any JSON value or bytes give a reading or a named failure, with only text that can be stored', () => {
    fc.assert(
      fc.property(fc.oneof({ arbitrary: sentReply, weight: 5 }, fc.uint8Array().map(Buffer.from)), (sent) => {
        const { items, blog, warnings, modules } = readOrFail(sent) ?? {};
        const unstorable = [];
        JSON.stringify([items, blog, warnings, modules], (key, value) => {
          unstorable.push(
            ...[key, value].filter(
              (text) => typeof text === 'string' && (text.includes('\0') || !text.isWellFormed()),
            ),
          );
          return value;
        });
        expect(unstorable).toEqual([]);
      }),
      { seed: SEED, numRuns: 1500 },
    );
  });

  test('reading our own output changes nothing, and guesses nothing', () => {
    let compared = 0;
    fc.assert(
      fc.property(sentReply, (sent) => {
        const first = readOrFail(sent);
        const blog = first?.blog.content;
        if (!first?.items || !blog?.articles) return;
        const second = read(
          withModules({
            roadmaps: first.items,
            blog: { ...blog, allArticles: blog.articles, articleHistory: blog.history },
          }),
        );
        expect(second.items).toEqual(first.items);
        expect(second.blog.content).toEqual({ ...blog, unreadableSlugs: [] });
        expect(second.warnings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
        compared += first.items.length;
      }),
      { seed: SEED, numRuns: 1500 },
    );
    expect(compared).toBeGreaterThan(300);
  });
});
