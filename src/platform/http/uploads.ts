import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { applyDecorators, createParamDecorator } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { NamedFile } from '../../format/import/sources.js';
import { LIMITS } from '../../format/limits.js';
import { requestOf } from '../access/access.js';
import { invalidField } from './problem.js';

const FIELD = 'files';
/**
 * Extra room in an upload for the multipart headers, so that those of thousands of files do not count against the
 * size limit.
 */
const ROOM_FOR_HEADERS = 2 * 1024 * 1024;

export function acceptUploads(fastify: FastifyInstance): void {
  const options = { parseAs: 'buffer', bodyLimit: LIMITS.bytes + ROOM_FOR_HEADERS } as const;
  fastify.addContentTypeParser('multipart/form-data', options, (_, bytes, done) => done(null, bytes));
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

/** The files of a multipart request. They are parsed only once the guard has let it through. */
export const Files = () =>
  createParamDecorator((_: unknown, context) => requestOf(context))({ transform: parseFiles });

function parseFiles({ headers, body }: FastifyRequest): Promise<NamedFile[]> {
  const refusal = (problem: string) =>
    invalidField(FIELD, `${problem}. Send multipart/form-data, as curl -F ${FIELD}=@plan.csv does`);
  return new Promise((resolve, reject) => {
    if (!Buffer.isBuffer(body) || !/boundary=/i.test(headers['content-type'] ?? ''))
      throw refusal('No file was sent');
    const parts: Array<{ name: string; chunks: Buffer[] }> = [];
    const broken = () => reject(refusal('The upload is malformed'));
    // Other form fields are rejected. Ignoring a misplaced `dryRun` would turn a trial import into a real one.
    const unknown = (field: string) =>
      reject(invalidField(field, `Only files named ${FIELD} may be in the form. Options go in the query`));

    new Busboy({ headers: headers as BusboyHeaders, preservePath: true })
      .on('field', unknown)
      .on('file', (field, stream, name: string | undefined) => {
        if (field !== FIELD) unknown(field);
        const part = { name: name || 'file', chunks: [] as Buffer[] };
        parts.push(part);
        stream.on('data', (chunk: Buffer) => part.chunks.push(chunk)).on('error', broken);
      })
      .on('error', broken)
      .on('finish', () => {
        if (parts.length === 0) reject(refusal('No file was sent'));
        resolve(parts.map(({ name, chunks }) => ({ name, bytes: Buffer.concat(chunks) })));
      })
      .end(body);
  });
}
