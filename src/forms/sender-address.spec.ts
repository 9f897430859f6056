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
  [{ guest_email: OWN }, OWN],
  [{ email: FRIEND, reply_to_email: OWN }, OWN],
  [{ email_to_contact: OWN }, OWN],
  [{ partner_email: FRIEND, work_email: OWN }, OWN],
  [{ email: 'not an address', kontakt: OWN }, null],
  [{ email: [OWN, FRIEND] }, OWN],
  [{ friend_email: FRIEND }, null],
  [{ message: `Write to ${OWN}` }, null],
  [{ email: 'a\ud83d@example.com' }, null],
])('the sender of %j is %s', (fields, sender) => {
  expect(senderAddressOf(Object.entries(fields))).toBe(sender);
});

test.each([
  [{ kontakt: OWN }, true],
  [{ _replyto: FRIEND, email: OWN }, true],
  [{ first: OWN, second: FRIEND }, false],
  [{ reported_user: OWN }, false],
  [{ correo: FRIEND, correo_de_quien_recomienda: OWN }, false],
  [{ work_email: FRIEND, other_email: OWN }, false],
  [{ message: `${OWN} keeps writing to me` }, false],
])("an erasure takes %j for the person's own: %s", (fields, isOwn) => {
  expect(isSentBy(Object.entries(fields), OWN)).toBe(isOwn);
});
