// A JPEG is a list of segments. Each has 0xFF, a marker and a length. Compressed data follows each scan's segment.
import { byteAt, bytesAt, DamagedImage, joinParts, startsWith } from './container.js';
import { EXIF_PREFIX, orientationOnly } from './exif.js';

const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const APP0 = 0xe0;
const APP1 = 0xe1;
const APP2 = 0xe2;
const APP14 = 0xee;

/** The version and the pixel density. A thumbnail's width, height and pixels follow. */
const JFIF_BYTES = 12;
/** It tells a decoder whether the colours are RGB, YCbCr or CMYK. */
const ADOBE_BYTES = 12;

const isRestart = (marker: number) => marker >= 0xd0 && marker <= 0xd7;
/** Frames, scans and their tables. */
const describesPicture = (marker: number) => marker >= 0xc0 && marker < APP0;

export const stripJpeg = (file: Buffer): Buffer => joinParts(file, keptParts(file));

function* keptParts(file: Buffer): Generator<Buffer> {
  yield bytesAt(file, 0, 2);
  let hasScan = false;
  let hasExif = false;
  let at = nextMarker(file, 2);
  for (let marker = byteAt(file, at + 1); marker !== END_OF_IMAGE; marker = byteAt(file, at + 1)) {
    const length = bytesAt(file, at + 2, 2).readUInt16BE();
    if (length < 2 || marker === START_OF_IMAGE) throw new DamagedImage();
    const whole = bytesAt(file, at, 2 + length);
    const data = whole.subarray(4);
    const next = nextMarker(file, at + whole.length);
    if (marker === START_OF_SCAN) {
      hasScan = true;
      yield file.subarray(at, next);
    } else if (describesPicture(marker) || (marker === APP2 && startsWith(data, 'ICC_PROFILE\0'))) {
      yield whole;
    } else if (marker === APP0 && startsWith(data, 'JFIF\0') && data.length >= JFIF_BYTES + 2) {
      yield segment(marker, data.subarray(0, JFIF_BYTES), Buffer.alloc(2));
    } else if (marker === APP14 && startsWith(data, 'Adobe')) {
      yield segment(marker, data.subarray(0, ADOBE_BYTES));
    } else if (marker === APP1 && startsWith(data, EXIF_PREFIX) && !hasExif) {
      hasExif = true;
      const exif = orientationOnly(data);
      if (exif) yield segment(marker, Buffer.from(EXIF_PREFIX), exif);
    }
    at = next;
  }
  if (!hasScan) throw new DamagedImage();
  yield bytesAt(file, at, 2);
}

/** It passes over padding, and over compressed data, in which 0xFF is followed by 0 or by a restart marker. */
function nextMarker(file: Buffer, from: number): number {
  for (let at = file.indexOf(0xff, from); at !== -1; at = file.indexOf(0xff, at + 1)) {
    const marker = byteAt(file, at + 1);
    if (marker !== 0 && marker !== 0xff && !isRestart(marker)) return at;
  }
  throw new DamagedImage();
}

function segment(marker: number, ...data: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...data]);
  whole.writeUInt16BE(whole.length - 2, 2);
  return whole;
}
