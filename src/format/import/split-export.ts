import { findExportHeader } from '../export/csv.js';
import { REPLY_CLOSING, REPLY_OPENING } from '../export/reply.js';
import { KIB, LIMITS, MIB } from '../limits.js';
import type { FilePart, UploadedFile } from './sources.js';

const CHUNK_BYTES = 256 * KIB;
/** JSON writes a control character as six bytes. */
const MAX_PART_BYTES = 6 * LIMITS.descriptionBytes + MIB;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const OPENINGS = [0x5b, 0x7b];
const CLOSINGS = [0x5d, 0x7d];

/** Is given the chunks of a file in order, and finds where its items end. */
interface Scanner {
  /** The index of each byte that separates two items. `null` if the chunk is not as Copper writes it. */
  findSeparators(chunk: Buffer): number[] | null;
  /** Whether the file may end here. */
  isComplete(): boolean;
}

/**
 * Cuts an exported table or reply between its items, and gives each run of items the start and the end of a whole file.
 * It throws `refusal()` for a file that has been cut short or saved by another program, since a wrong cut would misread it.
 */
export async function* splitExport(
  file: UploadedFile,
  kind: 'table' | 'json',
  refusal: () => Error,
): AsyncGenerator<FilePart> {
  const start = await file.read(0, CHUNK_BYTES);
  const { opening, closing, scanner } =
    kind === 'table'
      ? { opening: findExportHeader(start), closing: Buffer.from('\n'), scanner: csvScanner() }
      : {
          opening: start.subarray(0, REPLY_OPENING.exec(start.toString('latin1'))?.[0].length),
          closing: REPLY_CLOSING,
          scanner: jsonScanner(),
        };
  const end = file.size - closing.length;
  if (!opening || !(await file.read(end, file.size)).equals(closing)) throw refusal();

  let partStart = opening.length;
  let offset = 0;
  const partUpTo = async (partEnd: number): Promise<FilePart> => {
    const bytes = Buffer.concat([opening, await file.read(partStart, partEnd), closing]);
    return { name: file.name, bytes, isExport: true, offset };
  };
  for (let position = partStart; position < end; position += CHUNK_BYTES) {
    const chunkEnd = Math.min(position + CHUNK_BYTES, end);
    const separators = scanner.findSeparators(await file.read(position, chunkEnd));
    if (!separators || chunkEnd - partStart > MAX_PART_BYTES) throw refusal();
    const last = separators.at(-1);
    if (last === undefined) continue;
    yield await partUpTo(position + last);
    partStart = position + last + 1;
    offset += separators.length;
  }
  if (!scanner.isComplete()) throw refusal();
  yield await partUpTo(end);
}

/** Copper quotes every cell, so nothing but separators stands outside quotes. */
function csvScanner(): Scanner {
  let isQuoted = false;
  return {
    isComplete: () => !isQuoted,
    findSeparators(chunk) {
      const separators = [];
      for (let index = 0; index < chunk.length; index += 1) {
        const byte = chunk[index];
        if (byte === QUOTE) isQuoted = !isQuoted;
        else if (isQuoted) continue;
        else if (byte === LINE_FEED) separators.push(index);
        else if (byte !== COMMA && byte !== RETURN) return null;
      }
      return separators;
    },
  };
}

function jsonScanner(): Scanner {
  let isQuoted = false;
  let isEscaped = false;
  let depth = 0;
  return {
    isComplete: () => !isQuoted && depth === 0,
    findSeparators(chunk) {
      const separators = [];
      for (let index = 0; index < chunk.length; index += 1) {
        const byte = chunk[index] ?? 0;
        if (isEscaped) isEscaped = false;
        else if (byte === QUOTE) isQuoted = !isQuoted;
        else if (isQuoted) isEscaped = byte === BACKSLASH;
        else if (byte === COMMA && depth === 0) separators.push(index);
        else if (OPENINGS.includes(byte)) depth += 1;
        else if (CLOSINGS.includes(byte) && --depth < 0) return null;
      }
      return separators;
    },
  };
}
