import { useMessaging } from '../support/messaging.js';

const { open } = await useMessaging();

let site;
let browser;
beforeAll(async () => {
  site = await open();
  await site.ok('put', '/messaging', { timeZone: 'America/Los_Angeles' });
  browser = await site.browser();
});

const VALUE = 'a+b c&d=é%20@example.com';

test.each([
  'https://lamps.example/?q={{ value }}',
  'https://lamps.example/?q={{ value | url_encode }}',
  'https://lamps.example/?q={{ value | cgi_escape }}',
  'https://lamps.example/?q={{ value | url_encode | raw }}',
  'https://lamps.example/?q={{ value | url_encode | url_decode }}',
  'https://lamps.example/?q={{ value | url_encode | replace: "+", "%20" }}',
  '{% assign q = value | url_encode %}https://lamps.example/?q={{ q }}',
  '{% capture q %}{{ value }}{% endcapture %}https://lamps.example/?q={{ q | url_encode }}',
  '{{ home }}/?q={{ value }}',
  '{{ home }}/?q={{ value | url_encode }}',
  '{{ search }}q={{ value }}',
  '{{ home }}/?q={{ value | url_encode | slice: 0, 99 }}',
  '{{ value | url_encode | prepend: "https://lamps.example/?q=" }}',
])('%s is encoded once', async (url) => {
  const vars = { value: VALUE, home: 'https://lamps.example', search: 'https://lamps.example/?' };
  await site.send({ url, vars, trackClicks: false });
  const { html } = await site.ok('post', '/messages/preview', {
    text: `<a href='${url}'>Go</a>`,
    format: 'html',
    vars,
  });
  for (const link of [browser.pushes.at(-1).url, /href="(.*?)"/.exec(html)[1]])
    expect([...new URL(link).searchParams]).toEqual([['q', VALUE]]);
});

test('a filter after url_encode sees the encoded text, and a variable in a path stays there', async () => {
  await site.send({
    url: '{{ home }}/{{ path }}',
    text: '{% assign q = "a b" | url_encode %}{{ q | base64_encode }} {{ q | size }} {{ q | slice: 0, 2 }}',
    vars: { home: 'https://lamps.example', path: 'a?b#c' },
    trackClicks: false,
  });
  expect(browser.pushes.at(-1)).toMatchObject({ url: 'https://lamps.example/a%3Fb%23c', body: 'YSti 3 a+' });
});

test('a value cannot pose as encoded, and an encoded one reads well in a text', async () => {
  await site.send({
    url: 'https://lamps.example/?q={{ value }}',
    text: '{{ "a b@c" | url_encode }}',
    vars: { value: 'a\ufdef&b' },
    trackClicks: false,
  });
  expect(browser.pushes.at(-1)).toMatchObject({ url: 'https://lamps.example/?q=a%26b', body: 'a+b%40c' });
});

test.each([
  ['2027-03-05T18:30:00-08:00', '05.03. 18:30'],
  ['2027-03-06T02:30:00Z', '05.03. 18:30'],
  ['2027-07-06T01:30:00.000Z', '05.07. 18:30'],
  ['Sat, 06 Mar 2027 02:30:00 GMT', '05.03. 18:30'],
  [1_804_300_200, '05.03. 18:30'],
  ['2027-03-05', '05.03. 00:00'],
  ['2027-03-05T18:30', '05.03. 18:30'],
  ['2027-03-05 18:30:00', '05.03. 18:30'],
  ['March 5, 2027', '05.03. 00:00'],
  ['soon', 'soon'],
])("%s is %s on the site's clock", async (opens, shown) => {
  await site.send({ text: '{{ opens | date: "%d.%m. %H:%M" }}', vars: { opens } });
  expect(browser.pushes.at(-1).body).toBe(shown);
});

test('a template can name another zone', async () => {
  await site.send({ text: '{{ at | date: "%H:%M", "Asia/Tokyo" }}', vars: { at: '2027-03-06T02:30:00Z' } });
  expect(browser.pushes.at(-1).body).toBe('11:30');
});

test("date shows the zone that it is given, and not the site's", async () => {
  await site.ok('put', '/messaging', { timeZone: 'Asia/Tokyo' });
  await site.send({
    text: "{{ at | date: '%H:%M' }} {{ at | date: '%H:%M', 'UTC' }}",
    vars: { at: '2027-03-06T02:30:00Z' },
  });
  expect(browser.pushes.at(-1).body).toBe('11:30 02:30');
});
