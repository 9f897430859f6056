import type { IncomingMessage } from 'node:http';
import { finished, type Readable } from 'node:stream';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { applyDecorators, createParamDecorator } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { UploadedFile } from '../../format/import/sources.js';
import { KIB, MIB, withCommas } from '../../format/limits.js';
import { requestOf } from '../access/access.js';
import type { Spool } from '../spool.js';
import { invalidField, tooLarge } from './problem.js';

const FIELD = 'files';
/**
 * Extra room in an upload for the multipart headers, so that those of thousands of files do not count against the
 * size limit.
 */
const ROOM_FOR_HEADERS = 2 * MIB;
const MAX_FIELDS = 20;
/** A longer text is cut here. It is still longer than any field may be, so validation refuses it. */
const MAX_FIELD_BYTES = 64 * KIB;
/** Stands for the body, so that a route which takes JSON refuses it. */
const UNREAD = Buffer.alloc(0);

export interface UploadLimits {
  maxFiles: number;
  maxBytes: number;
  /** The error for an upload of more than `maxBytes`. */
  tooManyBytes: () => Error;
  /** For an HTML form, which also has text fields and need not have a file. It is called with each field. */
  onField?: (name: string, value: string) => void;
}

/** Receives the files of a multipart request into `spool`. They can be read until that is closed. */
export type ReceiveFiles = (spool: Spool, limits: UploadLimits) => Promise<UploadedFile[]>;

/** The body is left unread, so that nothing is received until the guard has let the request through. */
export function acceptUploads(fastify: FastifyInstance): void {
  fastify.addContentTypeParser('multipart/form-data', (_request, _body, done) => done(null, UNREAD));
}

export const TakesFiles = () =>
  applyDecorators(
    ApiConsumes('multipart/form-data'),
    ApiBody({
      schema: {
        type: 'object',
        required: [FIELD],
        properties: { [FIELD]: { type: 'array', items: { type: 'string', format: 'binary' } } },
      },
    }),
  );

/** `null` unless the request is a multipart one. */
export function filesOf({ raw, body, headers }: FastifyRequest): ReceiveFiles | null {
  const isMultipart = body === UNREAD && /boundary=/i.test(headers['content-type'] ?? '');
  return isMultipart ? (spool, limits) => receiveFiles(raw, spool, limits) : null;
}

export const Files = createParamDecorator((_: unknown, context): ReceiveFiles => {
  const receive = filesOf(requestOf(context));
  if (!receive) throw refusal('No file was sent');
  return receive;
});

const refusal = (problem: string) =>
  invalidField(FIELD, `${problem}. Send multipart/form-data, as curl -F ${FIELD}=@plan.csv does`);

function receiveFiles(request: IncomingMessage, spool: Spool, limits: UploadLimits): Promise<UploadedFile[]> {
  const files: UploadedFile[] = [];
  async function store(name: string, content: Readable): Promise<void> {
    const offset = spool.size;
    for await (const chunk of content) await spool.append(chunk as Buffer);
    const size = spool.size - offset;
    files.push({
      name,
      size,
      read: (start, end) => spool.read(offset + start, offset + Math.min(end, size)),
    });
  }

  return new Promise((resolve, reject) => {
    const maxBytes = limits.maxBytes + ROOM_FOR_HEADERS;
    if (Number(request.headers['content-length']) > maxBytes) throw limits.tooManyBytes();
    const form = new Busboy({
      headers: request.headers as BusboyHeaders,
      preservePath: true,
      limits: { files: limits.maxFiles, fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES },
    });
    function fail(error: Error): void {
      // The rest is read and dropped, because a client that is still sending would not see the error otherwise.
      request.unpipe(form).resume();
      reject(error);
    }
    const broken = () => fail(refusal('The upload is malformed'));
    // Other form fields are rejected. Ignoring a misplaced `dryRun` would turn a trial import into a real one.
    const unknown = (field: string) =>
      fail(invalidField(field, `Only files named ${FIELD} may be in the form. Options go in the query`));

    let storing = Promise.resolve();
    form
      .on('field', limits.onField ?? unknown)
      .on('fieldsLimit', () => fail(tooLarge(`A form may have at most ${MAX_FIELDS} fields.`)))
      .on('file', (field, content, name: string | undefined) => {
        content.on('error', broken);
        if (field !== FIELD) return unknown(field);
        storing = storing.then(() => store(name || 'file', content)).catch(fail);
      })
      .on('filesLimit', () =>
        fail(
          tooLarge(
            `An upload may have at most ${withCommas(limits.maxFiles)} ${limits.maxFiles === 1 ? 'file' : 'files'}.`,
          ),
        ),
      )
      .on('error', broken)
      .on(
        'finish',
        () =>
          void storing.then(() =>
            files.length > 0 || limits.onField ? resolve(files) : fail(refusal('No file was sent')),
          ),
      );

    let received = 0;
    // This also reports a client that left before its turn came.
    finished(request, (error) => error && broken());
    request.on(
      'data',
      ({ length }: Buffer) => (received += length) > maxBytes && fail(limits.tooManyBytes()),
    );
    request.pipe(form);
  });
}
