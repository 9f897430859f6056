import { type Status, STATUSES } from '../../format/roadmap/item.js';
import { VoterValue } from '../../ideas/votes/voter.dto.js';
import { VOTE_TYPES, type VoteType } from '../../ideas/votes/votes.store.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { HIDING_REASONS, type HidingReason } from '../core/hiding.js';

@IgnoresUnknownFields()
export class CastVoteDto {
  @Input.oneOf(VOTE_TYPES) vote_type!: VoteType;
}

export class PublicVotesDto {
  @Output.integer({ description: 'Votes up, less votes down, and any that were imported.' })
  vote_count!: number;
  @Output.oneOf(VOTE_TYPES, { nullable: true, description: 'How this visitor has voted.' })
  user_vote!: VoteType | null;
}

export class PortalItemDto {
  @Output.id() id!: string;
  @Output.text() title!: string;
  @Output.oneOf(STATUSES) status!: Status;
  @Output.integer() upvotes!: number;
  @Output.integer() downvotes!: number;
  @Output.integer({ description: 'From the tool that the item was imported from.' }) importedVotes!: number;
  @VoterValue() voterValue!: number | null;
  @Output.oneOf(HIDING_REASONS, { nullable: true, description: 'The rule that hides it from the public.' })
  hiddenBy!: HidingReason | null;
}
