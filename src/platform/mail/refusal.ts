/** The fields that nodemailer adds to an error. */
export interface SmtpError {
  responseCode?: number;
  command?: string;
  response?: string;
}

/** The enhanced status codes (RFC 3463) for a bad mailbox, a full mailbox, and a message that is too large. */
const ABOUT_THIS_MAIL = /^5\.(?:1\.(?:[1-46]|10)|2\.[1-3]|3\.4)$/;
const NAMES_THE_SENDER = /\bsender|sending|send ?as|\bfrom\b[ -](?:address|domain|header)|mail from/i;
const NAMES_THE_SETUP =
  /relay|rcpthosts|auth|log ?in|verif|not local|spf|dkim|dmarc|tls|polic|block|blacklist|spam|quota|limit|sandbox|suspend|denied|permitted|allowed/i;

/** A reply quotes addresses, which do not belong in the log, and whose words must not be taken for the server's. */
export const withoutAddresses = (response: string): string => response.replace(/\S+@\S+/g, '<address>');

/**
 * Whether this one mail can never be delivered. Many servers refuse a sender or a relay only at RCPT TO or DATA, with
 * the same reply codes as for a bad recipient. The operator can mend that, so a doubtful refusal does not count.
 */
export function isUndeliverable({ responseCode = 0, command, response = '' }: SmtpError): boolean {
  if (responseCode < 500 || (command !== 'RCPT TO' && command !== 'DATA')) return false;
  const text = withoutAddresses(response);
  if (NAMES_THE_SENDER.test(text)) return false;
  const enhancedCode = /^\d{3}[ -]#?(5\.\d+\.\d+)/.exec(text)?.[1];
  if (enhancedCode && enhancedCode !== '5.0.0') return ABOUT_THIS_MAIL.test(enhancedCode);
  return command === 'RCPT TO' && [501, 550, 552, 553].includes(responseCode) && !NAMES_THE_SETUP.test(text);
}
