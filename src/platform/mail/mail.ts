export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** Beside the text. Most mail has none, so that users' text cannot become markup. */
  html?: string;
  /** Shown in place of the name in COPPER_MAIL_FROM. */
  senderName?: string;
  replyTo?: string;
  /** Where a mail program can unsubscribe with one POST (RFC 8058). */
  unsubscribeUrl?: string;
}

/** Puts a user's text on one line, so that in a subject or a sentence it cannot pose as a paragraph of Copper's. */
export const toSingleLine = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');

/** One entry of a list, with a line for each text that is not empty. */
export const bullet = (...lines: string[]): string =>
  `* ${lines.filter(Boolean).map(toSingleLine).join('\n  ')}`;

/** A mail that was sent with `reportsResult` has left the queue. `error` is `null` if the mail server accepted it. */
export class MailFinished {
  constructor(
    readonly mail: { id: string; teamId: string | null; ties: string[] },
    readonly error: string | null,
    /** The server has got it whole, and has not answered. */
    readonly mayHaveArrived: boolean,
  ) {}
}
