import { Output } from '../../platform/http/output.js';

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
  @Output.list(RowProblemDto, {
    description: 'The first 200, with the reason for each row that was skipped.',
  })
  warnings!: RowProblemDto[];
  @Output.integer() omittedWarnings!: number;
}
