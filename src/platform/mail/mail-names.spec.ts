import { mailNamesOf } from './mail-names.js';

test.each([
  ['https://copper.example/app', 'copper.example', 'copper.example'],
  ['https://37lamps.example', '37lamps.example', '37lamps.example'],
  ['https://1.2.lamps.example:8443', '1.2.lamps.example', '1.2.lamps.example'],
  ['http://192.0.2.7:3000', '[192.0.2.7]', 'localhost'],
  ['http://[2001:db8::7]:3000', '[IPv6:2001:db8::7]', 'localhost'],
])('%s greets as %s, and sends from %s', (url, greeting, domain) => {
  expect(mailNamesOf(url)).toEqual({ greeting, domain });
});
