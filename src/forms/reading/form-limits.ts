import type { UploadedFile } from '../../format/import/sources.js';
import { inMebibytes, KIB, MIB } from '../../format/limits.js';
import { tooLarge } from '../../platform/http/problem.js';

export const FORM_LIMITS = { fields: 500, textBytes: 256 * KIB, files: 10, fileBytes: 20 * MIB };

export const tooManyFields = () => tooLarge(`A submission may have at most ${FORM_LIMITS.fields} fields.`);
export const tooMuchText = () =>
  tooLarge(`A submission may hold at most ${FORM_LIMITS.textBytes / KIB} KiB of text.`);
export const tooManyFiles = () => tooLarge(`A submission may have at most ${FORM_LIMITS.files} files.`);
export const filesTooLarge = () =>
  tooLarge(`The files of a submission may hold at most ${inMebibytes(FORM_LIMITS.fileBytes)} together.`);

/** A form as it was sent, before its encoding is known. */
export interface RawForm {
  pairs: Array<[name: Buffer, value: Buffer]>;
  files: Array<Omit<UploadedFile, 'name'> & { name: Buffer }>;
}
