import { isSentBy, senderAddressOf } from './sender-address.js';

const OWN = 'ada@example.com';
const FRIEND = 'friend@example.com';

test.each([
  [{ friend_email: FRIEND, email: OWN }, OWN],
  [{ email: FRIEND, _replyto: OWN }, OWN],
  [{ billing_email: FRIEND, 'Your E-Mail Address': ' Ada@Example.com ' }, OWN],
  [{ friendEmail: FRIEND, 'contact[email]': OWN }, OWN],
  [{ _cc: FRIEND, work_email: OWN }, OWN],
  [{ correo_del_amigo: FRIEND, correo: OWN }, OWN],
  [{ 'Электронная почта': OWN }, OWN],
  [{ email: 'not an address', kontakt: OWN }, OWN],
  [{ email: [OWN, FRIEND] }, OWN],
  [{ friend_email: FRIEND }, null],
  [{ message: `Write to ${OWN}` }, null],
  [{ email: 'a\ud83d@example.com' }, null],
])('the sender of %j is %s', (fields, sender) => {
  expect(senderAddressOf(Object.entries(fields))).toBe(sender);
});

test('an address within a text counts only where the sender has given no other', () => {
  const message = ['message', `Please write to\nAda <${OWN}>.`];
  expect(isSentBy([message], OWN)).toBe(true);
  expect(isSentBy([message], 'da@example.com')).toBe(false);
  expect(isSentBy([message, ['correo', FRIEND]], OWN)).toBe(false);
});
