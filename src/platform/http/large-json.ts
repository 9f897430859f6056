import type { FastifyInstance } from 'fastify';
import { KIB } from '../../format/limits.js';
import { forEachInSlices } from '../concurrency/time-slices.js';

/** A value of about this size is serialized in one step. */
const STEP_BYTES = 128 * KIB;
const BYTES_PER_VALUE = 32;

/** JSON text that is put into a response as it is, so that a large stored document need not be parsed. */
export class RawJson {
  constructor(readonly bytes: Buffer) {}
}

/** Serializes every large response in steps, between which other requests are served. */
export function serializeLargeJsonInSteps(fastify: FastifyInstance): void {
  fastify.addHook('preSerialization', (_, reply, payload, done) => {
    if (!isLarge(payload)) return done(null, payload);
    toJsonBytes(payload).then((bytes) => {
      // Fastify's types ask for a string, but it sends whatever the serializer gives.
      reply.serializer(() => bytes as unknown as string);
      done(null, payload);
    }, done);
  });
}

/** Like `JSON.stringify`, but it does not hold the event loop. */
export async function toJsonBytes(value: unknown): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let text = '';
  const flush = () => {
    chunks.push(Buffer.from(text));
    text = '';
  };
  await forEachInSlices(piecesOf(value), (piece) => {
    if (typeof piece === 'string') text += piece;
    if (typeof piece !== 'string' || text.length > STEP_BYTES) flush();
    if (typeof piece !== 'string') chunks.push(piece);
  });
  flush();
  return Buffer.concat(chunks);
}

function* piecesOf(value: unknown): Generator<string | Buffer> {
  if (!isLarge(value)) yield JSON.stringify(value) ?? 'null';
  else if (value instanceof RawJson) yield value.bytes;
  else if (typeof value === 'string') yield* piecesOfString(value);
  else if (Array.isArray(value)) {
    for (const [index, entry] of value.entries()) {
      yield index === 0 ? '[' : ',';
      yield* piecesOf(entry);
    }
    yield ']';
  } else {
    const fields = Object.entries(value as object).filter(([, entry]) => entry !== undefined);
    yield '{';
    for (const [index, [name, entry]] of fields.entries()) {
      yield `${index === 0 ? '' : ','}${JSON.stringify(name)}:`;
      yield* piecesOf(entry);
    }
    yield '}';
  }
}

/** A character that is cut in two is written as two escapes, which JSON reads as that character. */
function* piecesOfString(text: string): Generator<string> {
  yield '"';
  for (let start = 0; start < text.length; start += STEP_BYTES)
    yield JSON.stringify(text.slice(start, start + STEP_BYTES)).slice(1, -1);
  yield '"';
}

const isLarge = (value: unknown) => subtractSize(value, STEP_BYTES) < 0;

/** Stops as soon as the result is negative. */
function subtractSize(value: unknown, budget: number): number {
  let left = budget - BYTES_PER_VALUE;
  if (typeof value === 'string') return left - value.length;
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return left;
  if (value instanceof RawJson) return -1;
  if (Array.isArray(value)) {
    for (const entry of value) if ((left = subtractSize(entry, left)) < 0) break;
  } else {
    // `Object.values` would make a list for each object of every response.
    for (const name in value)
      if ((left = subtractSize((value as Record<string, unknown>)[name], left)) < 0) break;
  }
  return left;
}
