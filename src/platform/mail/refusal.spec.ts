import { classifyRefusal, isUnknownMailbox } from './refusal.js';

const refusal = (command, response) => ({ command, response, responseCode: parseInt(response) });

test.each([
  [
    'RCPT TO',
    '550 5.1.1 <sender@example.com>: Recipient address rejected: User unknown in relay recipient table',
    true,
  ],
  ['RCPT TO', '550 5.1.10 Recipient not found', true],
  ['RCPT TO', '550 No such user as relay@example.com', true],
  ['RCPT TO', '501 5.1.3 Bad recipient address syntax', true],
  ['RCPT TO', '552 5.2.2 Mailbox over quota', false],
  ['DATA', '552 5.3.4 Message too big', false],
])('at %s, "%s" is about this mail', (command, response, isGone) => {
  const error = refusal(command, response);
  expect([classifyRefusal(error), isUnknownMailbox(error)]).toEqual(['undeliverable', isGone]);
});

test.each([
  ['RCPT TO', '554 5.7.1 <a@example.com>: Relay access denied', 'refused'],
  ['RCPT TO', '550 relay not permitted', 'refused'],
  ['RCPT TO', '550 Sender verify failed', 'refused'],
  ['RCPT TO', '550 5.1.1 <c@example.com>: Sender address rejected: User unknown', 'refused'],
  ['RCPT TO', "553 sorry, that domain isn't in my list of allowed rcpthosts", 'refused'],
  ['RCPT TO', '530 Must issue a STARTTLS command first', 'refused'],
  ['RCPT TO', '550 SMTP AUTH is required', 'refused'],
  ['DATA', '554 Message rejected: Email address is not verified', 'refused'],
  ['DATA', '550 The from address does not match a verified identity', 'refused'],
  ['DATA', '554 5.2.252 SendAsDenied', 'refused'],
  ['MAIL FROM', '550 5.1.1 Unknown', 'refused'],
  ['AUTH PLAIN', '535 5.7.8 Wrong', 'refused'],
  ['RCPT TO', '550 5.4.1 Recipient address rejected: Access denied', 'doubtful'],
  ['RCPT TO', '554 5.7.1 <a@example.com>: Recipient address rejected: Access denied', 'doubtful'],
  ['RCPT TO', '550 Unrouteable address', 'doubtful'],
  ['DATA', '550 Refused', 'doubtful'],
  ['RCPT TO', '450 4.1.1 Try later', 'deferred'],
  ['DATA', '451 4.3.0 Try later', 'deferred'],
  ['RCPT TO', '454 4.7.1 <a@example.com>: Relay access denied', 'deferred'],
  ['RCPT TO', '421 4.7.0 Too many recipients this hour', 'throttled'],
  ['CONN', '421 4.7.0 Too many connections', 'throttled'],
  ['RCPT TO', '421 4.7.0 Try again later', 'throttled'],
  ['DATA', '454 Throttling failure: Maximum sending rate exceeded', 'throttled'],
  ['MAIL FROM', '451 4.7.1 Too many messages', 'throttled'],
])('at %s, "%s" is %s', (command, response, kind) => {
  const error = refusal(command, response);
  expect([classifyRefusal(error), isUnknownMailbox(error)]).toEqual([kind, false]);
});
