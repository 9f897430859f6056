// A PNG is a signature and a list of chunks. Each has a length, a type, its data and a checksum.
import { crc32 } from 'node:zlib';
import { bytesAt, DamagedImage, joinParts } from './container.js';
import { orientationOnly } from './exif.js';

const SIGNATURE_BYTES = 8;
/** The length, the type and the checksum. */
const FRAMING_BYTES = 12;

const PICTURE = ['IHDR', 'PLTE', 'IDAT', 'IEND', 'tRNS', 'bKGD', 'hIST', 'sBIT'];
const COLOUR = ['iCCP', 'sRGB', 'gAMA', 'cHRM', 'cICP', 'mDCV', 'cLLI'];
const LAYOUT = ['pHYs', 'oFFs', 'sTER', 'orNT'];
const ANIMATION = ['acTL', 'fcTL', 'fdAT'];
const KEPT = new Set([...PICTURE, ...COLOUR, ...LAYOUT, ...ANIMATION]);

/** A first letter in upper case would mean that the picture cannot be shown without the chunk. */
const OPTIONAL_TYPE = /^[a-z][A-Za-z]{3}$/;

export const stripPng = (file: Buffer): Buffer => joinParts(file, keptParts(file));

function* keptParts(file: Buffer): Generator<Buffer> {
  yield bytesAt(file, 0, SIGNATURE_BYTES);
  let hasPixels = false;
  let hasExif = false;
  let type = '';
  for (let at = SIGNATURE_BYTES; type !== 'IEND';) {
    const whole = bytesAt(file, at, FRAMING_BYTES + bytesAt(file, at, 4).readUInt32BE());
    type = whole.toString('latin1', 4, 8);
    hasPixels ||= type === 'IDAT';
    if (KEPT.has(type)) {
      yield whole;
    } else if (!OPTIONAL_TYPE.test(type)) {
      throw new DamagedImage();
    } else if (type === 'eXIf' && !hasExif) {
      hasExif = true;
      const exif = orientationOnly(whole.subarray(8, -4));
      if (exif) yield chunk(type, exif);
    }
    at += whole.length;
  }
  if (!hasPixels) throw new DamagedImage();
}

function chunk(type: string, data: Buffer): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}
