import { MAX_NAME_LENGTH } from '../../format/import/fields.js';
import { FilesQuery } from '../../platform/http/files-query.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

const OUTCOMES = ['created', 'updated', 'unchanged'] as const;

export class PeopleImportQuery extends FilesQuery {
  @Input.text({
    max: MAX_NAME_LENGTH,
    query: 'one',
    description: "The name of the column that holds the site's own user ids, if it is not `externalId`.",
  })
  idColumn?: string;
}

/** A person as they are after the import. */
export class ImportedPersonDto {
  @Output.integer() row!: number;
  @Output.oneOf(OUTCOMES) outcome!: (typeof OUTCOMES)[number];
  @Output.text({ nullable: true }) externalId!: string | null;
  @Output.text({ nullable: true }) email!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.text({
    isArray: true,
    description:
      'The fields in which the row replaces a value that no import gave, such as `name` or `properties.plan`.',
  })
  overwritten!: string[];
  @Output.text({
    isArray: true,
    description: 'The fields in which such a value stays, although the row differs.',
  })
  kept!: string[];
}

class RowProblemDto {
  @Output.integer({ nullable: true, description: '`null` for the whole file.' }) row!: number | null;
  @Output.text() message!: string;
}

export class PeopleImportDto {
  @Output.boolean() dryRun!: boolean;
  @Output.integer() created!: number;
  @Output.integer() updated!: number;
  @Output.integer() unchanged!: number;
  @Output.integer() skipped!: number;
  @Output.integer({ description: 'The people who lose a value that no import gave.' }) overwritten!: number;
  @Output.integer({ description: 'The people who keep such a value, although their row differs.' })
  kept!: number;
  @Output.list(RowProblemDto, {
    description: 'The first 200, with the reason for each row that was skipped.',
  })
  warnings!: RowProblemDto[];
  @Output.integer() omittedWarnings!: number;
  @Output.list(ImportedPersonDto, {
    description:
      'At most 200 rows: first those that overwrite a value, then those that keep one, then the others.',
  })
  entries!: ImportedPersonDto[];
}
