import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { refusedFields } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { addForm, URL_ENCODED } from '../support/forms.js';
import { PNG } from '../support/portal.js';

const copper = useCopper();
let site;
beforeAll(async () => (site = await copper.site()));

const newForm = (settings?) => addForm(copper, site, settings);
const entriesOf = async (form) => Object.entries((await form.list())[0].fields);
const percent = (bytes) => [...bytes].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');

const multipart = (parts) =>
  Buffer.concat(
    [
      ...parts.flatMap(([disposition, content]) => [
        `--b\r\nContent-Disposition: form-data; `,
        disposition,
        '\r\n\r\n',
        content,
        '\r\n',
      ]),
      '--b--\r\n',
    ].map((each) => Buffer.from(each)),
  );
const MULTIPART = 'multipart/form-data; boundary=b';

describe('values are stored as they were sent', () => {
  const PAIRS = [
    ['__proto__', 'a'],
    ['constructor', ' b '],
    ['topic[]', '1'],
    ['topic[]', '2'],
    ['a.b', 'x\0y'],
    ['na"me\0', 'Zoë 🙂\r\n<b>'],
    ['empty', ''],
  ];
  const STORED = [['__proto__', 'a'], ['constructor', ' b '], ['topic[]', ['1', '2']], ...PAIRS.slice(4)];
  const toFormData = (pairs) => pairs.reduce((data, pair) => (data.append(...pair), data), new FormData());

  test.each([
    ['URL-encoded', [URL_ENCODED, new URLSearchParams(PAIRS).toString()]],
    ['multipart', [undefined, toFormData(PAIRS)]],
    [
      'JSON',
      [
        'application/json',
        `{${PAIRS.map((pair) => pair.map((each) => JSON.stringify(each)).join(':')).join()}}`,
      ],
    ],
  ])('%s', async (_, request) => {
    const form = await newForm({ opensThread: true });
    expect((await form.raw(...request)).status).toBe(200);
    expect(await entriesOf(form)).toEqual(STORED);
  });

  test('for any names and values', async () => {
    const form = await newForm();
    const text = fc.string({ unit: 'binary', maxLength: 12 }).map((each) => each.replace(/[\r\n]/g, ''));
    const pairs = fc.uniqueArray(
      fc.tuple(
        text.map((name) => `n${name}`),
        text,
      ),
      { minLength: 1, maxLength: 5, selector: ([name]) => name },
    );
    await fc.assert(
      fc.asyncProperty(pairs, fc.boolean(), async (sent, isMultipart) => {
        await form.raw(undefined, isMultipart ? toFormData(sent) : new URLSearchParams(sent));
        expect(await entriesOf(form)).toEqual(sent);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('JSON keeps its types, half a character and every digit, whatever its label', async () => {
    const form = await newForm({ opensThread: true });
    await form.raw(
      'text/plain',
      '{"cart":{"__proto__":[1.5,true,null]},"cut":"\\ud83d","order":12345678901234567890,"n":1e400}',
    );
    expect(JSON.stringify((await form.list())[0].fields)).toBe(
      '{"cart":{"__proto__":[1.5,true,null]},"cut":"\\ud83d","order":"12345678901234567890","n":"1e400"}',
    );
  });

  test('a stray percent sign, and a form of type text/plain', async () => {
    const form = await newForm();
    await form.raw(URL_ENCODED, 'off=50%&flag&sum=1+%2B+1=2');
    expect(await entriesOf(form)).toEqual([
      ['off', '50%'],
      ['flag', ''],
      ['sum', '1 + 1=2'],
    ]);
    await form.raw('text/plain', 'a=1 + 1\r\nb=two\r\nlines\r\n');
    expect(await entriesOf(form)).toEqual([
      ['a', '1 + 1'],
      ['b', 'two\r\nlines'],
    ]);
  });
});

describe('a page in a legacy encoding', () => {
  const encoded = (encoding, text) =>
    `${percent(iconv.encode(text, encoding))}=${percent(iconv.encode(text, encoding))}`;

  test.each([
    ['the content type', 'Привет', `${URL_ENCODED}; charset=koi8-r`, encoded('koi8-r', 'Привет'), {}, {}, 0],
    [
      '_charset_',
      'こんにちは',
      URL_ENCODED,
      `_charset_=Shift_JIS&${encoded('shift_jis', 'こんにちは')}`,
      {},
      {},
      0,
    ],
    ["the form's setting", 'Привет', URL_ENCODED, encoded('cp1251', 'Привет'), {}, { encoding: 'CP1251' }, 0],
    [
      "the browser's language",
      'Привет',
      URL_ENCODED,
      encoded('cp1251', 'Привет'),
      { 'accept-language': 'ru-RU' },
      {},
      1,
    ],
    ['a guess', 'Zoë €5', URL_ENCODED, encoded('cp1252', 'Zoë €5'), {}, {}, 1],
    ['no encoding that fits', '\x81\xff', URL_ENCODED, encoded('latin1', '\x81\xff'), {}, {}, 1],
  ])('is read by %s', async (_, text, type, body, headers, settings, warnings) => {
    const form = await newForm(settings);
    await form.raw(type, body, headers);
    const [{ fields, ...stored }] = await form.list();
    expect([fields, stored.warnings.length]).toEqual([{ [text]: text }, warnings]);
  });

  test('keeps the names of multipart fields and files', async () => {
    const form = await newForm({ encoding: 'windows-1251' });
    const cp = (text) => iconv.encode(text, 'cp1251');
    await form.raw(
      MULTIPART,
      multipart([
        [cp('name="имя"'), cp('Иван')],
        [cp('name="f"; filename="счёт.txt"'), 'x'],
      ]),
    );
    expect((await form.list())[0]).toMatchObject({
      fields: { имя: 'Иван', f: 'счёт.txt' },
      files: [{ name: 'счёт.txt' }],
    });
  });
});

describe('files', () => {
  test('are kept whole, and only an image is ever shown by a browser', async () => {
    const form = await newForm();
    const large = randomBytes(3_000_000);
    await form.raw(
      MULTIPART,
      multipart([
        ['name="a"; filename="../it\'s ü.html"', large],
        ['name="a"; filename="shot.png"', PNG],
        ['name="unused"; filename=""', ''],
        ['name="after"', 'text'],
      ]),
    );
    const [{ id, files, fields }] = await form.list();
    expect(Object.keys(fields)).toEqual(['a', 'after']);
    expect(files.map(({ name, mediaType }) => [name, mediaType])).toEqual([
      ["it's ü.html", 'application/octet-stream'],
      ['shot.png', 'image/png'],
    ]);
    const { body } = await site
      .get(`/uploads/${files[0].id}`)
      .expect('content-disposition', "attachment; filename*=UTF-8''it%27s%20%C3%BC.html");
    expect(body.equals(large)).toBe(true);
    await site.ok('delete', `/submissions/${id}`);
    await site.get(`/uploads/${files[0].id}`).expect(404);
  });

  test('that the team has no room for do not cost the text', async () => {
    const full = await copper.site();
    await copper.database.query(`UPDATE teams SET quotas = '{"uploadMib":0}' WHERE id = $1`, [full.team.id]);
    const form = await addForm(copper, full);
    await form.post().field('message', 'See attached').attach('cv', PNG, 'cv.png').expect(200);
    expect(await form.list()).toMatchObject([
      {
        fields: { message: 'See attached' },
        files: [],
        warnings: [expect.stringContaining('cv.png was not kept')],
      },
    ]);
  });
});

test.each([
  ['no fields', URL_ENCODED, '', 400, /needs a name/],
  ['broken JSON', 'application/json', '{"a":', 400, /not valid JSON/],
  ['a JSON list', 'application/json', '[1]', 400, /JSON object/],
  ['XML', 'application/xml', '<a/>', 415, /Send JSON/],
  ['too many fields', URL_ENCODED, 'a=1&'.repeat(501), 413, /500 fields/],
  ['too many parts', MULTIPART, multipart(Array(600).fill(['name="a"', '1'])), 413, /500 fields/],
  ['too much text', URL_ENCODED, `a=${'x'.repeat(270_000)}`, 413, /256 KiB/],
  ['too much text in a part', MULTIPART, multipart([['name="a"', 'x'.repeat(270_000)]]), 413, /256 KiB/],
  ['too many files', MULTIPART, multipart(Array(11).fill(['name="a"; filename="a"', '1'])), 413, /10 files/],
  [
    'too large a file',
    MULTIPART,
    multipart([['name="a"; filename="a"', Buffer.alloc(20 * 2 ** 20 + 1)]]),
    413,
    /20 MiB/,
  ],
  [
    'multipart that is cut off',
    MULTIPART,
    multipart([['name="a"', 'hello']]).subarray(0, -12),
    400,
    /not valid multipart/,
  ],
  ['multipart that is cut in a header', MULTIPART, '--b\r\nContent-Dis', 400, /not valid multipart/],
  ['multipart without parts', MULTIPART, 'hello', 400, /multipart|needs a name/],
  ['multipart without a boundary', 'multipart/form-data', 'hello', 400, /not valid multipart/],
])('%s is refused with the cause', async (_, type, body, status, cause) => {
  const form = await newForm();
  const reply = await form.raw(type, body);
  expect([reply.status, await reply.json()]).toMatchObject([
    status,
    { ok: false, error: expect.stringMatching(cause) },
  ]);
  expect(await form.list()).toEqual([]);
});

describe('the answer', () => {
  test('is a redirect for a plain form, and JSON for a script', async () => {
    const form = await newForm({ redirectUrl: 'https://shop.example/danke-schön' });
    await form.post('a=1').expect(303).expect('location', 'https://shop.example/danke-sch%C3%B6n');
    for (const header of [{ accept: 'application/json' }, { 'sec-fetch-dest': 'empty' }])
      await form.post('a=1').set(header).expect(200, { ok: true }).expect('access-control-allow-origin', '*');
    await form.post({ a: 1 }).expect(200, { ok: true });
    const preflight = await fetch(`${copper.url}/f/${form.id}`, { method: 'OPTIONS' });
    expect([preflight.status, preflight.headers.get('access-control-allow-headers')]).toEqual([204, '*']);
  });

  test("is a page in the visitor's language without a redirect, also for an error", async () => {
    const form = await newForm({ successMessage: '<b>Soon</b>' });
    const send = () =>
      form
        .post('a=1')
        .set({ accept: 'text/html', 'accept-language': 'de', referer: 'https://shop.example/contact' });
    expect((await send().expect(200)).text).toMatch(
      /Vielen Dank.*&lt;b>Soon.*href="https:\/\/shop.example\/contact"/,
    );
    await form.configure({ enabled: false });
    await send()
      .expect(403, /This form is closed/)
      .expect('content-type', /html/);
    await copper.api.get(`/f/${form.id}`).expect(405, /method=/);
    await copper.api.post('/f/nonsense', { a: 1 }).expect(404);
  });
});

test('only pages on the allowed origins may post', async () => {
  const form = await newForm({
    allowedOrigins: ['https://www.Example.com/', 'example.com', '*.example.org'],
  });
  expect(form.allowedOrigins).toEqual(['example.com', '*.example.org']);
  const statusFrom = async (headers) => (await form.post({ a: 1 }).set(headers)).status;
  expect(await statusFrom({ origin: 'https://www.example.com' })).toBe(200);
  expect(await statusFrom({ origin: 'null', referer: 'https://a.example.org/page' })).toBe(200);
  expect(await statusFrom({ origin: 'https://badexample.org', referer: 'https://example.com' })).toBe(403);
  expect(await statusFrom({})).toBe(403);
  expect(await form.list()).toHaveLength(2);
  expect(
    await refusedFields(site.patch(`/forms/${form.id}`, { allowedOrigins: ['example.com', '*.co.uk'] })),
  ).toEqual(['allowedOrigins[1]']);
});

test('a flood from one network is limited, and does not close the form', async () => {
  const limited = await copper.replica({ COPPER_RATE_LIMITS: 'on', COPPER_TRUSTED_PROXIES: '127.0.0.1/32' });
  const form = await newForm();
  const from = async (ip) =>
    (await limited.api.post(`/f/${form.id}`, { a: 1 }).set('x-forwarded-for', ip)).status;
  const statuses = await Promise.all(Array.from({ length: 25 }, () => from('203.0.113.1')));
  expect(statuses.filter((status) => status === 429)).toHaveLength(5);
  expect(await from('203.0.113.2')).toBe(200);
});
