import { ReadFailure } from '../failure.js';
import type { Location } from '../findings/findings.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { toStorableText } from '../text/characters.js';
import { type Decoded, decodeText } from '../text/decode.js';
import { isNestedDeeperThan, rewriteStrings } from '../text/json.js';
import type { Redact } from '../text/redaction.js';
import { describeJsonFault } from './json-fault.js';

export interface Body {
  bytes: Buffer;
  /** `null` for a reply without the header; absent for a file, which has none. */
  contentType?: string | null;
}

export function tooLarge(): ReadFailure {
  return new ReadFailure(
    'too_large',
    `The reply is larger than ${inMebibytes(LIMITS.bytes)} after decompression. Link to images instead of embedding them, or leave old items out.`,
  );
}

/** The body as JSON that can be stored and that does not hold the token. */
export function parseBody({ bytes, contentType }: Body, redact: Redact, place: Location): unknown {
  if (bytes.length > LIMITS.bytes) throw tooLarge();
  const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? '')?.[1];
  const decoded = decodeText(bytes, charset);
  const document = parseJson(decoded.text.trim());

  reportEncoding(decoded, place, charset);
  if (
    contentType !== undefined &&
    !/^\s*application\/(?:[\w.-]+\+)?json\s*(?:[;,]|$)/i.test(contentType ?? '')
  ) {
    place.report('content_type', contentType ? { value: redact(contentType) } : { reason: 'missing' });
  }
  return withStorableStrings(document, redact, place);
}

export function withStorableStrings(document: unknown, redact: Redact, place: Location): unknown {
  return rewriteStrings(document, (sent) => {
    const repaired = toStorableText(sent);
    if (repaired !== sent) place.report('text_repaired');
    const redacted = redact(repaired);
    if (redacted !== repaired) place.report('token_in_reply');
    return redacted;
  });
}

export function reportEncoding({ doubt }: Decoded, place: Location, charset?: string): void {
  if (doubt) place.report(`encoding_${doubt}`, doubt === 'mislabelled' ? { value: charset } : {});
}

export function parseJson(text: string): unknown {
  if (text === '') throw notJson('The reply is empty. Make the endpoint answer with the JSON envelope.');
  if (text.startsWith('<')) {
    throw notJson(
      'The reply is an HTML page, not JSON. Check that the URL ends in /api/copper, and that no sign-in page or catch-all route answers in its place.',
    );
  }
  if (/^[[{]/.test(text) && isNestedDeeperThan(text, LIMITS.depth)) {
    throw new ReadFailure(
      'too_large',
      `The reply is nested more than ${LIMITS.depth} levels deep. Flatten it.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw notJson(
      `The reply is not valid JSON${describeJsonFault(text, error as Error)}. Build it with a JSON serializer.`,
    );
  }
}

const notJson = (message: string) => new ReadFailure('not_json', message);
