import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { PersonDto } from '../../people/person.dto.js';
import { checkPermission } from '../../platform/access/check-permission.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { CLEARABLE } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { VOTE_TYPES, type VoteType } from './votes.store.js';

export class RecordVoteDto {
  @Input.id() personId!: string;
  @Input.oneOf(VOTE_TYPES, { ...CLEARABLE, description: '`up` by default. `null` takes the vote back.' })
  type: VoteType | null = 'up';
}

export class VoteCountsDto {
  @Output.integer() upvotes!: number;
  @Output.integer() downvotes!: number;
}

export class VoterDto {
  @Output.object(PersonDto) person!: PersonDto;
  @Output.oneOf(VOTE_TYPES) type!: VoteType;
  @Output.instant() createdAt!: Date;
}

/** A query parameter that sorts a list by what its voters are worth. */
export const VoterProperty = () =>
  Input.text({
    max: PERSON_LIMITS.propertyNameCharacters,
    query: 'one',
    description:
      'A numeric property of people, such as `revenue`. The list is sorted by its sum over the upvoters, highest first. It needs `people:read`.',
  });

export const VoterValue = () =>
  Output.number({
    nullable: true,
    description: 'The sum of `voterProperty` over its upvoters, if that was asked for.',
  });

/** A sum over a single voter is that person's own value. */
export function checkMaySortByVoters(scope: TeamScope, voterProperty: string | undefined): void {
  if (voterProperty) checkPermission(scope, 'people:read', 'voterProperty');
}
