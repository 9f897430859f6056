import { RULES, SEVERITIES } from '../../format/findings/catalog.js';
import { type Occurrence, type Warning, WARNING_MODULES } from '../../format/findings/findings.js';
import { Output } from './output.js';

export class OccurrenceDto {
  @Output.text({ description: "Where in the reply. For a file, it starts with the file's name." })
  path!: string;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.text({ nullable: true }) found!: string | null;
}

/** Syncs and imports give the same warnings. */
export class WarningDto extends OccurrenceDto {
  @Output.oneOf(WARNING_MODULES) module!: string;
  @Output.oneOf(SEVERITIES) severity!: string;
  @Output.oneOf(Object.keys(RULES)) code!: string;
  @Output.text({ description: 'What was found, what was done and the fix, in one text.' }) message!: string;
  @Output.text({ description: 'What Copper did.' }) action!: string;
  @Output.text() fix!: string;
  @Output.integer({ description: 'How often the fault occurs.' }) count!: number;
  @Output.list(OccurrenceDto, { description: 'The first ten occurrences.' }) examples!: Occurrence[];
}

export function toWarningDto(warning: Warning): WarningDto {
  const { module, severity, code, path, slug, message, found, action, fix, count, examples } = warning;
  return { module, severity, code, path, slug, message, found, action, fix, count, examples };
}
