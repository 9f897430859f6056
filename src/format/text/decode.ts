import { isAscii, isUtf8 } from 'node:buffer';
// Node 20's TextDecoder reads Windows-1252 as Latin-1, which loses €, curly quotes and dashes.
import iconv from 'iconv-lite';

export interface Decoded {
  text: string;
  encoding: string;
  /** `guessed`: nothing named the encoding. `damaged`: bytes were replaced. `mislabelled`: the label was wrong. */
  doubt: 'guessed' | 'damaged' | 'mislabelled' | null;
}

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** Decodes by the byte-order mark, then the declared charset, then what the bytes themselves show. */
export function decodeText(bytes: Buffer, declaredCharset?: string): Decoded {
  const head = bytes.subarray(0, 4).toString('hex');
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  if (marked && marked !== 'utf-8') return decodeAs(bytes, marked, null);

  const legacy = marked ? undefined : legacyCharset(declaredCharset);
  if (isUtf8(bytes)) {
    // Text in a legacy encoding is almost never valid multi-byte UTF-8 by chance.
    return decodeAs(bytes, 'utf-8', legacy && !isAscii(bytes) ? 'mislabelled' : null);
  }
  if (legacy) return decodeAs(bytes, legacy, null);
  if (marked || isDamagedUtf8(bytes)) return decodeAs(bytes, 'utf-8', 'damaged');
  return decodeAs(bytes, 'windows-1252', 'guessed');
}

function decodeAs(bytes: Buffer, encoding: string, doubt: Decoded['doubt']): Decoded {
  const text = encoding === 'utf-8' ? bytes.toString('utf8') : iconv.decode(bytes, encoding);
  return { text: text.replace(/^\uFEFF+/, ''), encoding, doubt };
}

export function legacyCharset(label: string | undefined): string | undefined {
  if (!label) return undefined;
  try {
    // TextDecoder knows the web's labels, by which "iso-8859-1" and "ascii" both mean Windows-1252.
    const { encoding } = new TextDecoder(label);
    const isUnicode = encoding.startsWith('utf-');
    const isSupported: boolean = iconv.encodingExists(encoding);
    return isSupported && !isUnicode ? encoding : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Detects UTF-16 without a byte-order mark. JSON, frontmatter and header rows start with ASCII, which UTF-16 pads
 * with a zero byte.
 */
function unmarkedUtf16([first, second, third, fourth]: Buffer): string | undefined {
  if (first && third && second === 0 && fourth === 0) return 'utf-16le';
  if (second && fourth && first === 0 && third === 0) return 'utf-16be';
  return undefined;
}

/**
 * Detects UTF-8 with a few broken characters, as when a summary was cut at a byte count. Reading it as another
 * encoding would garble all the rest.
 */
export function isDamagedUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('utf8');
  let balance = 0;
  for (let index = 0; index < text.length; index += 1) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) balance += unit === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}
