import type { IncomingMessage } from 'node:http';
import { finished, type Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { KIB } from '../../format/limits.js';
import { invalidField } from '../../platform/http/problem.js';
import type { Spool } from '../../platform/spool.js';
import {
  filesTooLarge,
  FORM_LIMITS,
  type RawForm,
  tooManyFields,
  tooManyFiles,
  tooMuchText,
} from './form-limits.js';

/** For the headers of all parts. */
const MAX_OVERHEAD = 256 * KIB;

const malformed = () => invalidField('', 'The body is not valid multipart/form-data');

/** A parameter of Content-Disposition, as bytes. Browsers percent-encode only quotes and line breaks in it. */
function parameter(disposition: string, name: string): Buffer | undefined {
  const all = disposition.matchAll(/;\s*([\w*-]+)=(?:"((?:\\"(?!;|$)|[^"])*)"|([^;]*))/g);
  const [, , quoted, bare] = [...all].find(([, key]) => key?.toLowerCase() === name) ?? [];
  const text = (quoted ?? bare?.trim())?.replaceAll('\\"', '"').replace(/%(?:22|0D|0A)/g, decodeURIComponent);
  return text === undefined ? undefined : Buffer.from(text, 'latin1');
}

/** Busboy would decode names as UTF-8 and lose the bytes of any other encoding, so this uses the splitter beneath it. */
export function readMultipart(request: IncomingMessage, spool: Spool): Promise<RawForm> {
  const form: RawForm = { pairs: [], files: [] };
  const used = { text: 0, files: 0 };

  async function readPart(disposition: string, content: Readable): Promise<void> {
    const name = parameter(disposition, 'name') ?? Buffer.alloc(0);
    const fileName = parameter(disposition, 'filename');
    const offset = spool.size;
    const chunks: Buffer[] = [];
    for await (const chunk of content as AsyncIterable<Buffer>) {
      if (fileName && (used.files += chunk.length) > FORM_LIMITS.fileBytes) throw filesTooLarge();
      if (!fileName && (used.text += chunk.length) > FORM_LIMITS.textBytes) throw tooMuchText();
      if (fileName) await spool.append(chunk);
      else chunks.push(chunk);
    }
    const size = spool.size - offset;
    if ((used.text += name.length) > FORM_LIMITS.textBytes) throw tooMuchText();
    if (!fileName) return void form.pairs.push([name, Buffer.concat(chunks)]);
    // A file input that was left empty.
    if (fileName.length === 0 && size === 0) return;
    if (form.files.length >= FORM_LIMITS.files) throw tooManyFiles();
    form.files.push({
      name: fileName,
      size,
      read: (start, end) => spool.read(offset + start, offset + Math.min(end, size)),
    });
    form.pairs.push([name, fileName]);
  }

  return new Promise((resolve, reject) => {
    const maxBytes = FORM_LIMITS.fileBytes + FORM_LIMITS.textBytes + MAX_OVERHEAD;
    const boundary = parameter(request.headers['content-type'] ?? '', 'boundary')?.toString('latin1');
    if (!boundary || boundary.length > 200) throw malformed();
    if (Number(request.headers['content-length']) > maxBytes) throw filesTooLarge();

    const splitter = new Dicer({ boundary });
    function fail(error: Error): void {
      // The rest is read and dropped, because a client that is still sending would not see the error otherwise.
      request.unpipe(splitter).resume();
      reject(error);
    }
    let reading = Promise.resolve();
    let parts = 0;
    splitter.on('error', () => fail(malformed()));
    splitter.on('finish', () => void reading.then(() => resolve(form)));
    splitter.on('part', (part) => {
      let disposition = '';
      part.on('error', () => fail(malformed()));
      part.on(
        'header',
        (headers: Record<string, string[]>) => (disposition = headers['content-disposition']?.[0] ?? ''),
      );
      if (++parts > FORM_LIMITS.fields) return fail(tooManyFields());
      // A part's headers have been read by the time it has content, or has ended.
      const isReady = new Promise((ready) => part.once('readable', ready).once('end', ready));
      reading = reading
        .then(() => isReady)
        .then(() => readPart(disposition, part))
        .catch(fail);
    });

    let received = 0;
    finished(request, (error) => error && fail(malformed()));
    request.on('data', ({ length }: Buffer) => (received += length) > maxBytes && fail(filesTooLarge()));
    request.pipe(splitter);
  });
}
