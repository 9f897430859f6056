import { isUndeliverable } from './refusal.js';

const refusal = (command, response) => ({ command, response, responseCode: parseInt(response) });

test.each([
  [
    'RCPT TO',
    '550 5.1.1 <sender@example.com>: Recipient address rejected: User unknown in relay recipient table',
  ],
  ['RCPT TO', '550 5.1.10 Recipient not found'],
  ['RCPT TO', '552 5.2.2 Mailbox over quota'],
  ['RCPT TO', '550 No such user as relay@example.com'],
  ['RCPT TO', '501 5.1.3 Bad recipient address syntax'],
  ['DATA', '552 5.3.4 Message too big'],
])('at %s, "%s" is about this mail', (command, response) => {
  expect(isUndeliverable(refusal(command, response))).toBe(true);
});

test.each([
  ['RCPT TO', '554 5.7.1 <a@example.com>: Relay access denied'],
  ['RCPT TO', '554 5.7.1 <a@example.com>: Recipient address rejected: Access denied'],
  ['RCPT TO', '550 relay not permitted'],
  ['RCPT TO', '550 Sender verify failed'],
  ['RCPT TO', '550 5.1.1 <c@example.com>: Sender address rejected: User unknown'],
  ['RCPT TO', "553 sorry, that domain isn't in my list of allowed rcpthosts"],
  ['RCPT TO', '530 Must issue a STARTTLS command first'],
  ['RCPT TO', '550 SMTP AUTH is required'],
  ['RCPT TO', '450 4.1.1 Try later'],
  ['DATA', '554 Message rejected: Email address is not verified'],
  ['DATA', '550 The from address does not match a verified identity'],
  ['DATA', '554 5.2.252 SendAsDenied'],
  ['DATA', '550 Refused'],
  ['MAIL FROM', '550 5.1.1 Unknown'],
])('at %s, "%s" can be mended', (command, response) => {
  expect(isUndeliverable(refusal(command, response))).toBe(false);
});
