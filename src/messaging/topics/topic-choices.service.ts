import { Injectable } from '@nestjs/common';
import { firstCharacters } from '../../format/text/characters.js';
import { getPerson } from '../../people/person.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Prisma, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { invalidField } from '../../platform/http/problem.js';
import { DeliveryLedger } from '../deliveries/delivery-ledger.js';
import { PeopleUnsubscribed, PersonSubscribed } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import type { ChooseTopicsDto, TopicChoiceDto, TopicChoicesDto } from './topic.dto.js';

/** Which topics a person gets. */
@Injectable()
export class TopicChoicesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly transaction: MessagingTransaction,
    private readonly ledger: DeliveryLedger,
  ) {}

  async list(site: SiteRef, personId: string, db: Tx = this.db): Promise<TopicChoiceDto[]> {
    return (await findTopics(db, site, personId)).map(
      ({ key, title, description, required, subscribed }) => ({
        key,
        title,
        description,
        required,
        subscribed,
      }),
    );
  }

  /** The caller holds the messaging lock. Leaving a topic also cancels its messages that are still waiting for the person. */
  async choose(tx: Tx, site: SiteRef, personId: string, choices: Record<string, boolean>): Promise<void> {
    const topics = await findTopics(tx, site, personId);
    for (const [key, subscribed] of Object.entries(choices)) {
      const topic = topics.find((each) => each.key === key);
      if (!topic)
        throw invalidField(
          'topics',
          `topics has "${firstCharacters(key, 64)}", which is not the key of one of this site's topics`,
        );
      if (topic.required && !subscribed)
        throw invalidField('topics', `topics cannot turn off "${key}", which is required`);
      // A choice that equals the default is stored too, so that it stays if the team changes the default.
      await tx.topicChoice.upsert({
        where: { personId_topicId: { personId, topicId: topic.id } },
        create: { teamId: site.teamId, personId, topicId: topic.id, subscribed, createdAt: this.clock.now() },
        update: { subscribed },
      });
      if (subscribed && topic.chosen !== true)
        await this.events.publish(tx, new PersonSubscribed(site, personId, key));
      if (subscribed || !topic.subscribed) continue;
      await this.events.publish(tx, new PeopleUnsubscribed(site, [personId], key));
      const where: Prisma.MessageWhereInput = {
        ...siteKey(site),
        status: { in: ['sending', 'paused'] },
        audience: { path: ['topic'], equals: key },
      };
      const messageIds = (await tx.message.findMany({ where, select: { id: true } })).map(({ id }) => id);
      await this.ledger.cancel(tx, site, { personIds: [personId], messageIds }, 'unsubscribed');
    }
  }

  async getForTeam(scope: SiteScope, personId: string): Promise<TopicChoicesDto> {
    return { topics: await this.list(scope, (await getPerson(this.db, scope, personId)).id) };
  }

  chooseForTeam(scope: SiteScope, personId: string, { topics }: ChooseTopicsDto): Promise<TopicChoicesDto> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      await this.choose(tx, scope, (await getPerson(tx, scope, personId)).id, topics);
      await audit('topic.chosen', personId, { topics });
      return { topics: await this.list(scope, personId, tx) };
    });
  }
}

async function findTopics(db: Tx, site: SiteRef, personId: string) {
  const rows = await db.topic.findMany({
    where: siteKey(site),
    orderBy: { id: 'asc' },
    include: { choices: { where: { personId } } },
  });
  return rows.map(({ choices: [choice], ...topic }) => ({
    ...topic,
    chosen: choice?.subscribed,
    subscribed: topic.required || (choice?.subscribed ?? topic.subscribedByDefault),
  }));
}
