import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { isDamagedUtf8, legacyCharset } from '../../format/text/decode.js';

export interface EncodingClues {
  /** By the request. */
  declared?: string;
  /** By the form's settings. */
  fallback?: string | null;
  /** The Accept-Language header. */
  language?: string;
}

/** What browsers assume for a page that names no encoding. For other languages it is Windows-1252. */
const ENCODING_OF_LANGUAGE: Array<[RegExp, string]> = [
  [/^(?:ru|uk|be|bg|sr|mk|kk)\b/i, 'windows-1251'],
  [/^(?:cs|sk|pl|hu|hr|sl)\b/i, 'windows-1250'],
  [/^el\b/i, 'windows-1253'],
  [/^tr\b/i, 'windows-1254'],
  [/^he\b/i, 'windows-1255'],
  [/^(?:ar|fa)\b/i, 'windows-1256'],
  [/^(?:et|lt|lv)\b/i, 'windows-1257'],
  [/^th\b/i, 'windows-874'],
  [/^ja\b/i, 'shift_jis'],
  [/^ko\b/i, 'euc-kr'],
  [/^zh-(?:tw|hk|mo|hant)\b/i, 'big5'],
  [/^zh\b/i, 'gbk'],
];

/**
 * One encoding for all parts of a submission. It takes only one in which no byte is lost, so that even after a wrong
 * guess the text can be recovered. Latin-1 always qualifies.
 */
export function chooseDecoder(
  parts: Buffer[],
  { declared, fallback, language = '' }: EncodingClues,
): { decode: (bytes: Buffer) => string; warnings: string[] } {
  if (parts.every((part) => isUtf8(part))) return { decode: (bytes) => bytes.toString(), warnings: [] };
  const named = [legacyCharset(declared), fallback].filter((each) => typeof each === 'string');
  if (named.length === 0 && isDamagedUtf8(Buffer.concat(parts)))
    return {
      decode: (bytes) => bytes.toString(),
      warnings: ['It has broken characters, which are shown as \uFFFD.'],
    };

  const guesses = [
    ...ENCODING_OF_LANGUAGE.flatMap(([pattern, name]) => (pattern.test(language) ? name : [])),
    'windows-1252',
  ];
  const encoding =
    [...named, ...guesses].find((name) =>
      parts.every((part) => !iconv.decode(part, name).includes('\uFFFD')),
    ) ?? 'latin1';
  return {
    decode: (bytes) => iconv.decode(bytes, encoding),
    warnings: named.includes(encoding)
      ? []
      : [`It is not in UTF-8, and was read as ${encoding}. If that is wrong, set the form's encoding.`],
  };
}
