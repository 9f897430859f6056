import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { conflict, invalidField, Problem } from '../../platform/http/problem.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { DEFAULT_SEND_OPTIONS, type SendOptions } from '../channels/outgoing-message.js';
import { type Audience, countReach, type Reach, reachableDevices } from './audience.store.js';
import type { MessageBodyDto, RecipientsDto } from './message.dto.js';
import { usableChannels } from './routing.js';

/** Checks whom a request names, and gives the audience as it is stored. `path` is the input's own, for errors. */
export async function readRecipients(
  db: Tx,
  site: SiteRef,
  { to, channels = [], strategy }: RecipientsDto,
  { path = '', mayBeOff }: { path?: string; mayBeOff?: ChannelKind[] } = {},
): Promise<Audience> {
  const refuse = (field: string, rule: string) => invalidField(path + field, `${path}${field} ${rule}`);
  const { all, externalIds, deviceIds, tags, topic } = to;
  // An empty list is a mistake of the caller's, and must never come to mean everyone.
  const empty = (['personIds', 'externalIds', 'deviceIds', 'tags'] as const).find(
    (name) => to[name]?.length === 0,
  );
  if (empty) throw refuse(`to.${empty}`, 'must not be empty');
  if (!all && !to.personIds && !externalIds && !deviceIds && !tags && !topic)
    throw refuse('to', 'must have all: true, personIds, externalIds, deviceIds, tags or a topic');
  if (deviceIds && strategy === 'first') throw refuse('strategy', 'must be all for deviceIds');

  const ofSite = siteKey(site);
  const select = { id: true, externalId: true };
  const byId = to.personIds
    ? await db.person.findMany({ where: { ...ofSite, id: { in: to.personIds } }, select })
    : [];
  const byExternalId = externalIds
    ? await db.person.findMany({ where: { ...ofSite, externalId: { in: externalIds } }, select })
    : [];
  const devices = deviceIds
    ? await db.device.findMany({
        where: { ...ofSite, id: { in: deviceIds } },
        select: { id: true, personId: true },
      })
    : [];
  checkFound(
    'person',
    to.personIds,
    byId.map(({ id }) => id),
  );
  checkFound(
    'person',
    externalIds,
    byExternalId.map(({ externalId }) => externalId),
  );
  checkFound(
    'device',
    deviceIds,
    devices.map(({ id }) => id),
  );
  if (topic && !(await db.topic.findFirst({ where: { ...ofSite, key: topic } })))
    throw refuse('to.topic', "must be the key of one of this site's topics");
  await checkChannels(db, site, channels, `${path}channels`, mayBeOff);

  // Devices stand for their people, so that a message to one person's device is erased with them.
  const named = [...byId, ...byExternalId].map(({ id }) => id);
  const personIds = [...new Set(named.length > 0 ? named : devices.map(({ personId }) => personId))];
  return { all, personIds: personIds.length > 0 ? personIds : undefined, deviceIds, tags, topic };
}

function checkFound(noun: string, wanted: string[] = [], found: Array<string | null>): void {
  const known = new Set(found);
  const missing = wanted.find((each) => !known.has(each));
  if (missing) throw new Problem(404, 'not_found', `There is no such ${noun}: ${missing}. Nothing was sent.`);
}

/** `mayBeOff` are those that a message already has. It can be edited while they are off, and then waits for them. */
export async function checkChannels(
  db: Tx,
  site: SiteRef,
  wanted: ChannelKind[],
  path: string,
  mayBeOff: string[] = [],
): Promise<void> {
  const usable = await usableChannels(db, site);
  const off = wanted.find((kind) => !usable.includes(kind) && !mayBeOff.includes(kind));
  if (off) throw invalidField(path, `${path} has ${off}, which is not on for this site`);
  if (usable.length === 0 && wanted.length === 0)
    throw conflict('no_channel', 'This site has no channel that is on. Set one up first.');
}

export async function reachOf(
  db: Tx,
  site: SiteRef,
  audience: Audience,
  { channels, strategy }: Omit<RecipientsDto, 'to'>,
): Promise<Reach> {
  const kinds = await usableChannels(db, site, channels);
  return countReach(db, await reachableDevices(db, site, audience, kinds), kinds, strategy === 'first');
}

export function optionsOf(
  input: Partial<MessageBodyDto>,
  base: SendOptions = DEFAULT_SEND_OPTIONS,
): SendOptions {
  const names = Object.keys(DEFAULT_SEND_OPTIONS) as Array<keyof SendOptions>;
  return Object.fromEntries(names.map((name) => [name, input[name] ?? base[name]])) as unknown as SendOptions;
}
