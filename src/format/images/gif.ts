// A GIF is a header and a list of frames and extensions. Each ends in sub-blocks, which start with their length.
import { byteAt, bytesAt, DamagedImage, joinParts, startsWith } from './container.js';

const HEADER_BYTES = 13;
const FRAME_HEADER_BYTES = 10;

const FRAME = 0x2c;
const EXTENSION = 0x21;
const TRAILER = 0x3b;

/** The next frame's duration and transparent colour. */
const GRAPHIC_CONTROL = 0xf9;
const APPLICATION = 0xff;
/** Two names for the number of loops, and the colour profile. */
const KEPT_APPLICATIONS = ['NETSCAPE2.0', 'ANIMEXTS1.0', 'ICCRGBG1012'];

export const stripGif = (file: Buffer): Buffer => joinParts(file, keptParts(file));

function* keptParts(file: Buffer): Generator<Buffer> {
  let at = HEADER_BYTES + paletteBytes(byteAt(file, 10));
  yield bytesAt(file, 0, at);
  let hasFrame = false;
  // Some programs leave out the trailer, and browsers accept that.
  while (at < file.length && file[at] !== TRAILER) {
    const isFrame = file[at] === FRAME;
    if (!isFrame && file[at] !== EXTENSION) throw new DamagedImage();
    // A frame has one more byte before its sub-blocks, which is the size of its codes.
    const headerBytes = isFrame ? FRAME_HEADER_BYTES + paletteBytes(byteAt(file, at + 9)) + 1 : 2;
    const block = file.subarray(at, endOfSubBlocks(file, at + headerBytes));
    if (isFrame || isKeptExtension(block)) yield block;
    hasFrame ||= isFrame;
    at += block.length;
  }
  if (!hasFrame) throw new DamagedImage();
  yield file.subarray(at, at + 1);
}

const paletteBytes = (flags: number) => (flags & 0x80 ? 3 * 2 ** ((flags & 0x07) + 1) : 0);

function endOfSubBlocks(file: Buffer, start: number): number {
  let at = start;
  for (let length = byteAt(file, at); length > 0; length = byteAt(file, at)) at += 1 + length;
  return at + 1;
}

const isKeptExtension = (block: Buffer) =>
  block[1] === GRAPHIC_CONTROL ||
  (block[1] === APPLICATION && KEPT_APPLICATIONS.some((name) => startsWith(block.subarray(3), name)));
