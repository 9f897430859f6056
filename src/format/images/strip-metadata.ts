import { DamagedImage } from './container.js';
import { stripGif } from './gif.js';
import { stripJpeg } from './jpeg.js';
import { stripPng } from './png.js';
import { stripWebp } from './webp.js';

const STRIPPERS = {
  'image/png': stripPng,
  'image/jpeg': stripJpeg,
  'image/gif': stripGif,
  'image/webp': stripWebp,
};

export type ImageType = keyof typeof STRIPPERS;

/**
 * Copies only the parts that a viewer needs: the picture, its orientation, colours, transparency and animation. No
 * pixel is decoded, so the picture stays exactly as it is. Gives `null` for a damaged file.
 */
export function stripMetadata(type: ImageType, file: Buffer): Buffer | null {
  try {
    return STRIPPERS[type](file);
  } catch (error) {
    if (error instanceof DamagedImage) return null;
    throw error;
  }
}
