import { LIMITS } from '../../format/limits.js';
import { type Status, STATUSES } from '../../format/roadmap/item.js';
import { MAX_SLUG_LENGTH, SLUG, SLUG_RULE } from '../../platform/access/reference.js';
import { CLEARABLE, OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class MilestoneDto {
  @Input.number() phase!: number;
  @Input.text({ max: 100 }) name!: string;
}

export class PortalLinkDto {
  @Input.text({ max: 50 }) label!: string;
  @Input.link() url!: string;
}

const POSTING_MODES = ['off', 'moderated', 'open'] as const;
type PostingMode = (typeof POSTING_MODES)[number];
const ACCESS_MODES = ['public', 'identified'] as const;
type AccessMode = (typeof ACCESS_MODES)[number];

const IMAGE = { ...CLEARABLE, description: 'An image from `POST …/uploads`.' };

/**
 * A field that is left out keeps its value, so that a client that does not know every field cannot unhide items by
 * accident.
 */
export class SavePortalDto {
  @Input.boolean(OPTIONAL) enabled?: boolean;
  @Input.text({
    ...CLEARABLE,
    max: MAX_SLUG_LENGTH,
    pattern: [SLUG, SLUG_RULE],
    description: 'Part of every public address, and unique on this server.',
  })
  slug?: string | null;
  @Input.text({ ...CLEARABLE, max: 200, description: "`null` for the site's name." }) name?: string | null;
  @Input.color(OPTIONAL) color?: string;
  @Input.id({ ...OPTIONAL, listOf: LIMITS.items }) hiddenItemIds?: string[];
  @Input.oneOf(STATUSES, { ...OPTIONAL, listOf: STATUSES.length }) hiddenStatuses?: Status[];
  @Input.text({
    ...OPTIONAL,
    max: LIMITS.tagCharacters,
    listOf: LIMITS.tags,
    description: 'In any letter case.',
  })
  hiddenTags?: string[];
  @Input.object(MilestoneDto, { ...OPTIONAL, listOf: 100, description: 'Public names for phases.' })
  milestones?: MilestoneDto[];
  @Input.oneOf(POSTING_MODES, {
    ...OPTIONAL,
    description: 'A `moderated` idea is public only once the team has approved it.',
  })
  ideas?: PostingMode;
  @Input.oneOf(POSTING_MODES, OPTIONAL) comments?: PostingMode;
  @Input.boolean({ ...OPTIONAL, description: 'Whether visitors may attach images.' }) attachments?: boolean;
  @Input.oneOf(ACCESS_MODES, {
    ...OPTIONAL,
    description: "`identified` admits only the site's users, invited people and `allowedEmailDomains`.",
  })
  access?: AccessMode;
  @Input.domain({
    ...OPTIONAL,
    listOf: 50,
    description: 'Anyone with an address there may sign in to a private portal.',
  })
  allowedEmailDomains?: string[];
  @Input.boolean({
    ...OPTIONAL,
    description: 'Only people who have signed in may vote, propose, comment and follow.',
  })
  requiresSignIn?: boolean;
  @Input.boolean({
    ...OPTIONAL,
    description: "Orders each milestone's items as the team's board does, and not by priority.",
  })
  followsBoardOrder?: boolean;
  @Input.boolean({
    ...OPTIONAL,
    description: 'Shows the category and the target date that the team has given an item.',
  })
  showsPlanning?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'Whether visitors may sign in with a mailed link or code.' })
  emailSignIn?: boolean;

  @Input.boolean({
    ...OPTIONAL,
    description: "Lets visitors sign in through the site's Telegram or Max bot.",
  })
  botSignIn?: boolean;
  @Input.link({
    ...CLEARABLE,
    description: "The site's page that sends its user back to `return_to` with a `token`.",
  })
  signInUrl?: string | null;
  @Input.text({ ...CLEARABLE, max: 300, description: 'For search engines and previews of links.' })
  description?: string | null;
  @Input.object(PortalLinkDto, { ...OPTIONAL, listOf: 8, description: 'Shown at the foot of every page.' })
  links?: PortalLinkDto[];
  @Input.id(IMAGE) logoId?: string | null;
  @Input.id(IMAGE) iconId?: string | null;
  @Input.id(IMAGE) previewImageId?: string | null;
  @Input.domain({
    ...CLEARABLE,
    description: 'It is used once `POST …/portal/domain-check` has found its DNS record.',
  })
  domain?: string | null;
}

class DomainRecordDto {
  @Output.text() name!: string;
  @Output.text() value!: string;
}

export class DomainCheckDto {
  @Output.boolean() verified!: boolean;
  @Output.text({ nullable: true, description: 'Why the record was not found.' }) problem!: string | null;
}

export class PortalDto {
  @Output.boolean() enabled!: boolean;
  @Output.text({ nullable: true }) slug!: string | null;
  @Output.text({ nullable: true, description: 'The public page, once there is a slug.' }) url!: string | null;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text() color!: string;
  @Output.id({ isArray: true }) hiddenItemIds!: string[];
  @Output.oneOf(STATUSES, { isArray: true }) hiddenStatuses!: Status[];
  @Output.text({ isArray: true }) hiddenTags!: string[];
  @Output.list(MilestoneDto) milestones!: MilestoneDto[];
  @Output.oneOf(POSTING_MODES) ideas!: PostingMode;
  @Output.oneOf(POSTING_MODES) comments!: PostingMode;
  @Output.boolean() attachments!: boolean;
  @Output.oneOf(ACCESS_MODES) access!: AccessMode;
  @Output.text({ isArray: true }) allowedEmailDomains!: string[];
  @Output.boolean() requiresSignIn!: boolean;
  @Output.boolean() followsBoardOrder!: boolean;
  @Output.boolean() showsPlanning!: boolean;
  @Output.boolean() emailSignIn!: boolean;
  @Output.boolean() botSignIn!: boolean;
  @Output.text({ nullable: true }) signInUrl!: string | null;
  @Output.boolean() hasIdentitySecret!: boolean;
  @Output.text({ nullable: true }) description!: string | null;
  @Output.list(PortalLinkDto) links!: PortalLinkDto[];
  @Output.id({ nullable: true }) logoId!: string | null;
  @Output.id({ nullable: true }) iconId!: string | null;
  @Output.id({ nullable: true }) previewImageId!: string | null;
  @Output.text({ nullable: true }) domain!: string | null;
  @Output.boolean() domainVerified!: boolean;
  @Output.object(DomainRecordDto, { nullable: true, description: 'The TXT record that proves the domain.' })
  domainRecord!: DomainRecordDto | null;
  @Output.integer({ description: '0 until it is first saved.' }) version!: number;
}
