// A WebP is one RIFF chunk that holds a list of chunks. Each has a type, a length, and data padded to an even length.
import { byteAt, bytesAt, DamagedImage, joinParts } from './container.js';
import { orientationOnly } from './exif.js';

const HEADER_BYTES = 8;
const FORM_TYPE = 'WEBP';
/** The position, size and duration of an animation's frame. The frame's own chunks follow. */
const FRAME_HEADER_BYTES = 16;

/** In the first byte of the VP8X chunk, which comes first in a file that has more than a picture. */
const EXIF_FLAG = 0x08;
const XMP_FLAG = 0x04;

const PIXELS = new Set(['VP8 ', 'VP8L']);
const KEPT = new Set([...PIXELS, 'ALPH', 'VP8X', 'ICCP', 'ANIM']);

interface Chunk {
  type: string;
  data: Buffer;
  whole: Buffer;
}

export function stripWebp(file: Buffer): Buffer {
  const list = chunkAt(file, 0).data.subarray(FORM_TYPE.length);
  const kept = joinParts(list, keptParts(list));
  const first = chunkAt(kept, 0);
  if (first.type === 'VP8X') {
    const flags = byteAt(first.data, 0) & ~(EXIF_FLAG | XMP_FLAG);
    first.data[0] = hasChunk(kept, 'EXIF') ? flags | EXIF_FLAG : flags;
  }
  return chunk('RIFF', Buffer.from(FORM_TYPE), kept);
}

function* keptParts(list: Buffer): Generator<Buffer> {
  let hasPixels = false;
  let hasExif = false;
  for (const { type, data, whole } of chunksOf(list)) {
    hasPixels ||= PIXELS.has(type) || type === 'ANMF';
    if (KEPT.has(type)) {
      yield whole;
    } else if (type === 'ANMF') {
      yield chunk(type, joinParts(data, keptPartsOfFrame(data)));
    } else if (type === 'EXIF' && !hasExif) {
      hasExif = true;
      const exif = orientationOnly(data);
      if (exif) yield chunk(type, exif);
    }
  }
  if (!hasPixels) throw new DamagedImage();
}

function* keptPartsOfFrame(frame: Buffer): Generator<Buffer> {
  yield bytesAt(frame, 0, FRAME_HEADER_BYTES);
  for (const { type, whole } of chunksOf(frame.subarray(FRAME_HEADER_BYTES)))
    if (PIXELS.has(type) || type === 'ALPH') yield whole;
}

function* chunksOf(list: Buffer): Generator<Chunk> {
  for (let at = 0; at < list.length;) {
    const next = chunkAt(list, at);
    yield next;
    at += next.whole.length;
  }
}

function hasChunk(list: Buffer, wanted: string): boolean {
  for (const { type } of chunksOf(list)) if (type === wanted) return true;
  return false;
}

/** Some programs leave out the last chunk's padding, and decoders accept that. */
function chunkAt(list: Buffer, at: number): Chunk {
  const header = bytesAt(list, at, HEADER_BYTES);
  const length = header.readUInt32LE(4);
  return {
    type: header.toString('latin1', 0, 4),
    data: bytesAt(list, at + HEADER_BYTES, length),
    whole: list.subarray(at, at + HEADER_BYTES + length + (length % 2)),
  };
}

function chunk(type: string, ...data: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.from(type), Buffer.alloc(4), ...data]);
  whole.writeUInt32LE(whole.length - HEADER_BYTES, 4);
  return whole;
}
