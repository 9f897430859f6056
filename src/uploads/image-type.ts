import type { ImageType } from '../format/images/strip-metadata.js';

/** SVG is left out, because it can hold scripts. */
const SIGNATURES: Record<ImageType, RegExp> = {
  'image/png': /^89504e470d0a1a0a0000000d49484452/,
  'image/jpeg': /^ffd8ff[c-f]/,
  'image/gif': /^474946383[79]61/,
  'image/webp': /^52494646.{8}57454250565038/,
};

export const IMAGE_TYPES = Object.keys(SIGNATURES) as ImageType[];
const SIGNATURE_BYTES = 16;

/** The type of every file that is not an image. A browser saves it, and never shows it. */
export const ANY_FILE = 'application/octet-stream';

/** A name that says nothing about the image or about who made it. */
export const neutralNameOf = (imageType: string): string => imageType.replace('/', '.');

/** The media type that a file's first bytes show. Its name and the type that its sender claims count for nothing. */
export function imageTypeOf(start: Buffer): ImageType | undefined {
  const hex = start.toString('hex', 0, SIGNATURE_BYTES);
  return IMAGE_TYPES.find((type) => SIGNATURES[type].test(hex));
}
