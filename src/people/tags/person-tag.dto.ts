import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class PersonTagDto {
  @Output.text() tag!: string;
  @Output.integer({ description: 'How many people have it, or were changed.' }) people!: number;
}

export class NameTagDto {
  @Input.text({ max: PERSON_LIMITS.tagCharacters }) tag!: string;
}

export class RenameTagDto extends NameTagDto {
  @Input.text({ max: PERSON_LIMITS.tagCharacters }) to!: string;
}
