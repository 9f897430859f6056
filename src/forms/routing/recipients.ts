import { CHAT_KINDS } from '../../messaging/channels/channel-kinds.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { invalidField, notFound } from '../../platform/http/problem.js';
import { ACTIVE_MEMBER } from '../../teams/members/active-member.js';
import type { RecipientDto } from '../form.dto.js';
import type { Routing } from './rules.js';

export const idsOf = (recipients: RecipientDto[], type: RecipientDto['type']): string[] => [
  ...new Set(recipients.flatMap((each) => (each.type === type && each.id ? [each.id] : []))),
];

const allOf = ({ recipients = [], rules = [] }: Partial<Routing>) => [
  ...recipients,
  ...rules.flatMap((rule) => rule.recipients ?? []),
];

/** A recipient that the form already has may stay although it has been deleted since. It then gets nothing. */
export async function checkRouting(
  db: Tx,
  site: SiteRef,
  routing: Partial<Routing>,
  before: Partial<Routing> = {},
): Promise<void> {
  const { teamId, siteId } = site;
  const known = new Set(allOf(before).map(({ type, id }) => `${type} ${id}`));
  const added = allOf(routing).filter(({ type, id }) => !known.has(`${type} ${id}`));
  const counts = {
    member: (ids: string[]) => db.membership.count({ where: { teamId, userId: { in: ids } } }),
    address: (ids: string[]) => db.formAddress.count({ where: { teamId, siteId, id: { in: ids } } }),
    chat: (ids: string[]) =>
      db.device.count({ where: { teamId, siteId, id: { in: ids }, channel: { in: [...CHAT_KINDS] } } }),
    webhook: (ids: string[]) =>
      db.webhook.count({ where: { teamId, id: { in: ids }, OR: [{ siteId }, { siteId: null }] } }),
  };
  for (const [type, count] of Object.entries(counts)) {
    const ids = idsOf(added, type as RecipientDto['type']);
    if (ids.length > 0 && (await count(ids)) < ids.length) throw notFound(type);
  }

  if (added.some(({ type, id }) => (type === 'team') === (id !== undefined)))
    throw invalidField('recipients', 'Each recipient needs an id, except `team`, which has none');
  for (const [index, { action, recipients = [], replacesDefaults }] of (routing.rules ?? []).entries())
    if (action !== 'deliver' && (recipients.length > 0 || replacesDefaults))
      throw invalidField(
        `rules[${index}]`,
        `rules[${index}] can have recipients or replace the defaults only if it delivers`,
      );
}

export interface Mailbox {
  email: string;
  /** These two are for an address outside the team. */
  id?: string;
  linkToken?: string;
}

interface FoundMailboxes {
  mailboxes: Mailbox[];
  /** A member who is named cannot be mailed, or the whole team is named and nobody in it can. */
  lacksMember: boolean;
  lacksAddress: boolean;
}

/** Only addresses whose owners have proved them, so that a form cannot mail a stranger. */
export async function findMailboxes(
  db: Tx,
  site: SiteRef,
  recipients: RecipientDto[],
): Promise<FoundMailboxes> {
  const isForTeam = recipients.some(({ type }) => type === 'team');
  const memberIds = idsOf(recipients, 'member');
  const addressIds = idsOf(recipients, 'address');
  const members = await db.membership.findMany({
    where: {
      teamId: site.teamId,
      userId: isForTeam ? undefined : { in: memberIds },
      user: { emailVerifiedAt: { not: null } },
      ...ACTIVE_MEMBER,
    },
    select: { userId: true, user: { select: { email: true } } },
  });
  const addresses = await db.formAddress.findMany({
    where: { ...siteKey(site), id: { in: addressIds }, confirmedAt: { not: null } },
    select: { id: true, email: true, linkToken: true },
  });
  const all: Mailbox[] = [...addresses, ...members.map(({ user }) => user)];
  return {
    mailboxes: [...new Map(all.map((mailbox) => [mailbox.email, mailbox])).values()],
    lacksMember:
      (isForTeam && members.length === 0) ||
      memberIds.some((id) => !members.some(({ userId }) => userId === id)),
    lacksAddress: addresses.length < addressIds.length,
  };
}

/** Whether any form of the team names this member, address, chat or webhook. */
export async function isRecipient(db: Tx, teamId: string, id: string): Promise<boolean> {
  const OR = [
    { recipients: { array_contains: [{ id }] } },
    { rules: { array_contains: [{ recipients: [{ id }] }] } },
  ];
  return (await db.form.count({ where: { teamId, OR } })) > 0;
}
