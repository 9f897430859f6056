import { legacyCharset } from '../../format/text/decode.js';
import { Input } from './input.js';

const ENCODING = {
  schema: { type: 'string' },
  findError: (value: unknown) =>
    !(typeof value === 'string' && (/^utf-?(?:8|16)/i.test(value) || legacyCharset(value))) &&
    'must be the name of an encoding, such as windows-1251 or shift_jis',
};

/** What every import of files takes. */
export class FilesQuery {
  @Input.boolean({ query: 'one', description: 'Report what would happen, and change nothing.' })
  dryRun?: boolean;

  @Input.boolean({
    query: 'one',
    description:
      'Let the files replace what was edited or deleted in Copper, also where they have not changed since the last import.',
  })
  overwrite?: boolean;

  @Input.custom(ENCODING, {
    query: 'one',
    description:
      'For files and names that are not Unicode. A file that is not valid in it is refused. Without it, such a file is read as Windows-1252, with a warning.',
  })
  encoding?: string;
}
