import type { Tx } from '../database/database.js';
import { Output } from '../http/output.js';
import { type Actor, ACTOR_TYPES } from './scope.js';

export class ActorDto {
  @Output.oneOf(ACTOR_TYPES) type!: Actor['type'];
  @Output.id({ description: 'The user, the API key, the sync run, or a snapshot that was read again.' })
  id!: string;
  @Output.text({
    nullable: true,
    description: '`null` for a sync or the operator, and once the account is deleted.',
  })
  name!: string | null;
}

interface HasActor {
  actorType: Actor['type'];
  actorId: string;
}

/** Names are looked up and not stored with a record, so that a deleted account leaves none behind. */
export async function loadActors(
  db: Tx,
  teamId: string,
  records: HasActor[],
): Promise<(record: HasActor) => ActorDto> {
  const withIds = (type: Actor['type']) => ({
    id: { in: records.flatMap(({ actorType, actorId }) => (actorType === type ? [actorId] : [])) },
  });
  const users = await db.user.findMany({
    where: withIds('user'),
    select: { id: true, name: true, email: true },
  });
  const keys = await db.apiKey.findMany({
    where: { teamId, ...withIds('api_key') },
    select: { id: true, name: true },
  });
  const names = new Map([
    ...users.map(({ id, name, email }) => [id, name ?? email] as const),
    ...keys.map(({ id, name }) => [id, name] as const),
  ]);
  return ({ actorType, actorId }) => ({ type: actorType, id: actorId, name: names.get(actorId) ?? null });
}
