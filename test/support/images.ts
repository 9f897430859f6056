// Tiny real images, and the means to add parts to them.
import { crc32 } from 'node:zlib';

/** What must never be served. */
export const PLACE = '52.5163N 13.3777E';

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
export const insert = (file, at, ...parts) => join(file.subarray(0, at), ...parts, file.subarray(at));

function integer(value, bytes, order = 'BE') {
  const written = Buffer.alloc(bytes);
  written[`writeUInt${order}`](value, 0, bytes);
  return written;
}

/** An EXIF block with an orientation, and with `place` in a GPS directory if it is given. */
export function exif(orientation, place?, order = 'BE') {
  const short = (value) => integer(value, 2, order);
  const long = (value) => integer(value, 4, order);
  const entry = (tag, type, count, value) => join(short(tag), short(type), long(count), value);
  const directory = (...entries) => join(short(entries.length), ...entries, long(0));
  const header = join(order === 'BE' ? 'MM' : 'II', short(42), long(8));
  const turn = entry(0x0112, 3, 1, join(short(orientation), short(0)));
  if (!place) return join(header, directory(turn));
  const gps = directory(entry(0x001c, 7, place.length, long(56)));
  return join(header, directory(turn, entry(0x8825, 4, 1, long(38))), gps, place);
}

export const jpegSegment = (marker, ...data) =>
  join([0xff, marker], integer(join(...data).length + 2, 2), ...data);

export const pngChunk = (type, data) =>
  join(integer(data.length, 4), type, data, integer(crc32(join(type, data)), 4));

export function riffChunk(type, ...data) {
  const { length } = join(...data);
  return join(type, integer(length, 4, 'LE'), ...data, Buffer.alloc(length % 2));
}

export const gifExtension = (label, ...blocks) =>
  join([0x21, label], ...blocks.flatMap((block) => [[block.length], block]), [0]);

/** 16 by 8 pixels, in six progressive scans. Its JFIF segment ends at byte 20. */
export const JPEG = Buffer.from(
  '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDACgcHiMeGSgjISMtKygwPGRBPDc3PHtYXUlkkYCZlo+AjIqgtObDoKrarYqMyP/L2u71////m8H////6/+b9//j/wgALCAAIABABAREA/8QAFQABAQAAAAAAAAAAAAAAAAAAAAT/2gAIAQEAAAABmf/EABQQAQAAAAAAAAAAAAAAAAAAABD/2gAIAQEAAQUCP//EABQQAQAAAAAAAAAAAAAAAAAAABD/2gAIAQEABj8CP//EABUQAQEAAAAAAAAAAAAAAAAAAAAR/9oACAEBAAE/Iar/2gAIAQEAAAAQP//EABQQAQAAAAAAAAAAAAAAAAAAABD/2gAIAQEAAT8QP//Z',
  'base64',
);

/** The lossless pixels of a WebP of 2 by 1. */
export const WEBP_PIXELS = riffChunk('VP8L', Buffer.from('2f010000000710fd8ffe0722a2ff01', 'hex'));

export const extendedWebp = (flags, ...chunks) =>
  riffChunk('RIFF', 'WEBP', riffChunk('VP8X', [flags, 0, 0, 0, 1, 0, 0, 0, 0, 0]), ...chunks);

/** Two frames that loop. Its palette ends at byte 19. */
export const GIF = Buffer.from(
  'R0lGODlhAQABAPAAAP8AAAAAACH5BAAKAAAAIf8LTkVUU0NBUEUyLjADAQAAACwAAAAAAQABAAACAkQBACH5BAAKAAAALAAAAAABAAEAgAAA/wAAAAICRAEAOw==',
  'base64',
);

/** A photo as a phone stores it, and what must be left of it. `padding` makes it larger. */
export const photo = (padding = 0) =>
  join(insert(JPEG, 20, jpegSegment(0xe1, 'Exif\0\0', exif(6, PLACE))), Buffer.alloc(padding));
export const STRIPPED_PHOTO = insert(JPEG, 20, jpegSegment(0xe1, 'Exif\0\0', exif(6)));
export const DAMAGED_PHOTO = photo().subarray(0, -20);
