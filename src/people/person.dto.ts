import { IntersectionType } from '@nestjs/swagger';
import {
  findPropertyNameError,
  findPropertyValueError,
  PERSON_LIMITS,
  type Properties,
  type PropertyChanges,
} from '../format/people/person-fields.js';
import { mapType } from '../platform/http/field-type.js';
import { CLEARABLE, OPTIONAL } from '../platform/http/field.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';
import { PageQuery } from '../platform/http/pagination.js';
import type { Person } from './person.js';
const PROPERTIES = mapType(
  findPropertyNameError,
  { schema: {}, findError: findPropertyValueError },
  PERSON_LIMITS.properties,
);

export class SavePersonDto {
  @Input.text({
    ...CLEARABLE,
    max: PERSON_LIMITS.externalIdCharacters,
    description: "The site's own id for this user, as in a token's `sub`.",
  })
  externalId?: string | null;
  @Input.email({
    ...CLEARABLE,
    description: 'It gets no notifications until its owner or a token has proved it.',
  })
  email?: string | null;
  @Input.text({ ...CLEARABLE, max: PERSON_LIMITS.nameCharacters }) name?: string | null;
  @Input.text({ ...OPTIONAL, max: PERSON_LIMITS.tagCharacters, listOf: PERSON_LIMITS.tags }) tags?: string[];
  @Input.custom(PROPERTIES, {
    ...OPTIONAL,
    description: 'Text, numbers and booleans. They are added to the stored ones, and `null` removes one.',
  })
  properties?: PropertyChanges;
  @Input.boolean({
    ...OPTIONAL,
    description: 'May sign in to a private portal by email. True by default for a new person.',
  })
  invited?: boolean;
  @Input.boolean({ ...OPTIONAL, description: 'A blocked person cannot vote or post, and gets no mail.' })
  blocked?: boolean;
}

export class MergePersonDto {
  @Input.id({ description: 'The person who stays, and gets all that the other did.' }) personId!: string;
}

export class PeopleFilterQuery {
  @Input.text({
    min: 0,
    max: 200,
    query: 'one',
    description: 'Part of the name, the address or the external id.',
  })
  q?: string;
  @Input.text({ max: PERSON_LIMITS.tagCharacters, query: 'repeated' }) tag?: string[];
  @Input.text({ max: PERSON_LIMITS.externalIdCharacters, query: 'one' }) externalId?: string;
  @Input.email({ query: 'one' }) email?: string;
  @Input.boolean({ query: 'one' }) anonymous?: boolean;
  @Input.boolean({ query: 'one' }) blocked?: boolean;
}

export class PeopleQuery extends IntersectionType(PeopleFilterQuery, PageQuery) {}

export class PersonDto {
  @Output.id() id!: string;
  @Output.id() siteId!: string;
  @Output.boolean({ description: 'Has neither an external id nor an address.' }) anonymous!: boolean;
  @Output.text({ nullable: true }) externalId!: string | null;
  @Output.text({ nullable: true }) email!: string | null;
  @Output.boolean() emailVerified!: boolean;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.text({ nullable: true, description: 'The language of their mail.' }) language!: string | null;
  @Output.text({ isArray: true }) tags!: string[];
  @Output.json() properties!: Properties;
  @Output.boolean() invited!: boolean;
  @Output.boolean() blocked!: boolean;
  @Output.boolean({ description: 'False once they have unsubscribed.' }) receivesMail!: boolean;
  @Output.integer() version!: number;
  @Output.instant() createdAt!: Date;
  @Output.instant() updatedAt!: Date;
}

export const toPersonDto = (person: Person): PersonDto => ({
  id: person.id,
  siteId: person.siteId,
  anonymous: person.anonymous,
  externalId: person.externalId,
  email: person.email,
  emailVerified: person.emailVerifiedAt !== null,
  name: person.name,
  language: person.language,
  tags: person.tags,
  properties: person.properties as Properties,
  invited: person.invited,
  blocked: person.blockedAt !== null,
  receivesMail: person.receivesMail,
  version: person.version,
  createdAt: person.createdAt,
  updatedAt: person.updatedAt,
});

/** Names a person to those who may not read people. */
export class AuthorDto {
  @Output.id() id!: string;
  @Output.text({ nullable: true }) name!: string | null;
  @Output.boolean() anonymous!: boolean;
}

export const AS_AUTHOR = { select: { id: true, name: true, anonymous: true } } as const;
