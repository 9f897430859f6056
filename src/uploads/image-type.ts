/** SVG is left out, because it can hold scripts. */
const SIGNATURES = {
  'image/png': /^89504e470d0a1a0a0000000d49484452/,
  'image/jpeg': /^ffd8ff[c-f]/,
  'image/gif': /^474946383[79]61/,
  'image/webp': /^52494646.{8}57454250565038/,
};

export const IMAGE_TYPES = Object.keys(SIGNATURES);
export const SIGNATURE_BYTES = 16;

/** The media type that a file's first bytes show. Its name and the type that its sender claims count for nothing. */
export function imageTypeOf(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, SIGNATURE_BYTES);
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(hex))?.[0];
}
