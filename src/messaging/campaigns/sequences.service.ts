import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { ContentService } from '../content/content.service.js';
import { checkChannels } from '../messages/recipients.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { UNTIL_ENABLED } from './sequence-runner.js';
import { type CreateSequenceDto, type SequenceDto, stepsOf, type UpdateSequenceDto } from './sequence.dto.js';
import { identifySteps, passedAfterEdit, stepsAhead, hasSameDelay } from './sequence-steps.js';

const MAX_SEQUENCES = 50;
/** A sequence with all its steps can be large. */
const MAX_PAGE = 10;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.sequence.findFirst({ where: { ...siteKey(site), id } }), 'sequence');

@Injectable()
export class SequencesService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
  ) {}

  async list(scope: SiteScope, { cursor, limit }: PageQuery): Promise<Page<SequenceDto>> {
    const { data, nextCursor } = await pageBy(
      NEWEST_FIRST,
      { cursor, limit: Math.min(limit, MAX_PAGE) },
      (page) => this.db.sequence.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    const sequences = [];
    for (const row of data) sequences.push(await toSequenceDto(this.db, row));
    return { data: sequences, nextCursor };
  }

  async get(scope: SiteScope, id: string): Promise<SequenceDto> {
    return toSequenceDto(this.db, await find(this.db, scope, id));
  }

  async create(scope: SiteScope, input: CreateSequenceDto): Promise<SequenceDto> {
    await this.check(scope, input, input);
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      checkSiteLimit(await tx.sequence.count({ where: siteKey(scope) }), MAX_SEQUENCES, 'sequences');
      const row = await tx.sequence.create({
        data: {
          ...siteKey(scope),
          enabled: true,
          ...input,
          steps: asJson(identifySteps(input.steps)),
          createdAt: now,
          updatedAt: now,
        },
      });
      await audit('sequence.created', row.id, { name: row.name });
      return toSequenceDto(tx, row);
    });
  }

  /** People get each step that they have not passed, as it then is. */
  async update(
    scope: SiteScope,
    id: string,
    input: UpdateSequenceDto,
    check: VersionCheck,
  ): Promise<SequenceDto> {
    const stored = await find(this.db, scope, id);
    await this.check(scope, input, { ...stored, ...input }, stored.channels);
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      const row = await tx.sequence.update({
        where: rowKey(before),
        data: {
          ...input,
          steps: input.steps && asJson(identifySteps(input.steps, stepsOf(before))),
          ...nextVersion(now),
        },
      });
      if (input.steps) await keepPlaces(tx, before, row, now);
      if (row.enabled && !before.enabled)
        await tx.sequenceEnrollment.updateMany({
          where: { sequenceId: id, nextStepAt: UNTIL_ENABLED },
          data: { nextStepAt: now },
        });
      await audit('sequence.updated', id, { name: row.name });
      return toSequenceDto(tx, row);
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await tx.sequence.delete({ where: rowKey(row) });
      await audit('sequence.deleted', id, { name: row.name });
    });
  }

  private async check(
    site: SiteScope,
    { steps = [], channels }: UpdateSequenceDto,
    { trigger, triggerValue }: Pick<CreateSequenceDto, 'trigger' | 'triggerValue'>,
    storedChannels?: string[],
  ): Promise<void> {
    if (trigger !== 'subscribed' && !triggerValue)
      throw invalidField('triggerValue', `triggerValue must name the ${trigger}`);
    if (
      trigger === 'topic' &&
      !(await this.db.topic.count({ where: { ...siteKey(site), key: triggerValue ?? '' } }))
    )
      throw invalidField('triggerValue', "triggerValue must be the key of one of this site's topics");
    if (channels?.length) await checkChannels(this.db, site, channels, 'channels', storedChannels);
    for (const [index, step] of steps.entries())
      await this.content.accept(this.db, site, step, `steps[${index}].`);
  }
}

async function toSequenceDto(db: Tx, row: Row.Sequence): Promise<SequenceDto> {
  const { id, name, trigger, triggerValue, enabled, version } = row;
  const { _count } = await db.sequenceEnrollment.aggregate({
    where: { sequenceId: id },
    _count: { _all: true, nextStepAt: true, stoppedAt: true },
  });
  const { nextStepAt: active, stoppedAt: stopped } = _count;
  return {
    id,
    name,
    trigger,
    triggerValue,
    channels: row.channels as ChannelKind[],
    steps: stepsOf(row),
    enabled,
    active,
    finished: _count._all - active - stopped,
    stopped,
    version,
  };
}

/** Those whose next step now has another delay are made due, so that the runner works out their time anew. */
async function keepPlaces(tx: Tx, before: Row.Sequence, after: Row.Sequence, now: Date): Promise<void> {
  const active = { sequenceId: after.id, nextStepAt: { not: null } };
  for (const { passedStepIds } of await tx.sequenceEnrollment.groupBy({
    by: ['passedStepIds'],
    where: active,
  })) {
    const where = { ...active, passedStepIds: { equals: passedStepIds } };
    const passed = passedAfterEdit(stepsOf(before), stepsOf(after), passedStepIds);
    const [was] = stepsAhead(stepsOf(before), passedStepIds);
    const [next] = stepsAhead(stepsOf(after), passed);
    if (!next) await tx.sequenceEnrollment.updateMany({ where, data: { nextStepAt: null } });
    else if (!hasSameDelay(was, next))
      await tx.sequenceEnrollment.updateMany({
        where: { ...where, waitingSince: { not: null } },
        data: { nextStepAt: now },
      });
    if (passed.length > passedStepIds.length)
      await tx.sequenceEnrollment.updateMany({ where, data: { passedStepIds: passed } });
  }
}
