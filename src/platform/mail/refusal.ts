/** The fields that nodemailer adds to an error. */
export interface SmtpError {
  responseCode?: number;
  command?: string;
  response?: string;
}

/**
 * - `throttled`: the server takes no mail for now.
 * - `deferred`: it may take this mail later.
 * - `refused`: it refuses Copper's login or sender, which the operator can mend.
 * - `doubtful`: the same words are used for a bad recipient and for a bad setup. Only other mail shows which it is.
 * - `undeliverable`: it will never take this mail.
 */
export type Refusal = 'throttled' | 'deferred' | 'refused' | 'doubtful' | 'undeliverable';

/** Servers close a connection with 421, and Amazon SES and Gmail limit the rate with 454. */
const SLOW_DOWN = [421, 454];
const LOGIN_REQUIRED = 530;
/** The enhanced status codes (RFC 3463) for a bad mailbox. */
const NO_MAILBOX = /^5\.(?:1\.(?:[1-46]|10)|2\.1)$/;
/** Those for a full mailbox, and a message that is too large. */
const NO_ROOM = /^5\.(?:2\.[23]|3\.4)$/;
const NAMES_THE_SENDER = /\bsender|sending|send ?as|\bfrom\b[ -](?:address|domain|header)|mail from/i;
const NAMES_THE_SETUP = /relay|rcpthosts|not local|suspend/i;
const NAMES_THE_LOGIN = /auth|log ?in|not verified|tls|sandbox/i;
const NAMES_THE_RECIPIENT = /recipient|mailbox|group|member|\blist\b/i;
const NAMES_A_RATE = /throttl|\brate|too (?:many|much|fast)|limit|slow/i;
const NAMES_NO_MAILBOX =
  /no such (?:user|mailbox|recipient)|(?:user|recipient) unknown|unknown (?:user|recipient)/i;

/** A reply quotes addresses, which do not belong in the log, and whose words must not be taken for the server's. */
export const withoutAddresses = (response: string): string => response.replace(/\S+@\S+/g, '<address>');

/** Before these commands, the server knows neither the recipient nor the text. */
export const isAboutOneMail = ({ command }: SmtpError): boolean =>
  command === 'RCPT TO' || command === 'DATA';

const enhancedCodeOf = ({ response = '' }: SmtpError) => /^\d{3}[ -]#?(5\.[1-9]\.\d+)/.exec(response)?.[1];

/** Whether the reply says that the address does not exist. */
export function isUnknownMailbox(error: SmtpError): boolean {
  const text = withoutAddresses(error.response ?? '');
  if (error.command !== 'RCPT TO' || NAMES_THE_SENDER.test(text)) return false;
  const code = enhancedCodeOf(error);
  return code ? NO_MAILBOX.test(code) : NAMES_NO_MAILBOX.test(text);
}

export const saysSlowDown = ({ responseCode = 0 }: SmtpError): boolean => SLOW_DOWN.includes(responseCode);

/** Whether the reply alone shows that Copper's login or sender is at fault. */
export function blamesLoginOrSender({ responseCode, response = '' }: SmtpError): boolean {
  const text = withoutAddresses(response);
  return (
    responseCode === LOGIN_REQUIRED ||
    ((NAMES_THE_SENDER.test(text) || NAMES_THE_LOGIN.test(text)) && !NAMES_THE_RECIPIENT.test(text))
  );
}

/** Many servers refuse a sender or a relay only at RCPT TO or DATA, with the same reply codes as for a bad recipient. */
export function classifyRefusal(error: SmtpError): Refusal {
  const { responseCode = 0, response = '' } = error;
  const text = withoutAddresses(response);
  if (responseCode < 500) {
    // Postfix also answers 454 for a recipient that it does not relay to.
    const namesRecipient =
      (text !== response || NAMES_THE_RECIPIENT.test(text) || NAMES_THE_SETUP.test(text)) &&
      !NAMES_A_RATE.test(text);
    return !isAboutOneMail(error) || (saysSlowDown(error) && !namesRecipient) ? 'throttled' : 'deferred';
  }
  if (!isAboutOneMail(error) || responseCode === LOGIN_REQUIRED || NAMES_THE_SENDER.test(text))
    return 'refused';
  if (isUnknownMailbox(error) || NO_ROOM.test(enhancedCodeOf(error) ?? '')) return 'undeliverable';
  return NAMES_THE_SETUP.test(text) || NAMES_THE_LOGIN.test(text) ? 'refused' : 'doubtful';
}
