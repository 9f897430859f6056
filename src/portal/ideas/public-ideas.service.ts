import { Injectable } from '@nestjs/common';
import { IdeaWriter } from '../../ideas/idea-writer.js';
import { findIdea, hasOtherParticipants, type Idea, PUBLIC_IDEA_STATUSES } from '../../ideas/idea.js';
import { listIdeas, loadIdea } from '../../ideas/ideas.store.js';
import { ideaSubject, type Subject } from '../../ideas/subject.js';
import { lockVotes } from '../../ideas/votes/votes.store.js';
import { InboxEntriesService } from '../../inbox/entries/inbox-entries.service.js';
import type { PersonContext } from '../../people/person-transaction.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { mapPage, type Page } from '../../platform/http/pagination.js';
import { conflict, forbidden, Problem } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import type { PortalState } from '../core/portal-state.service.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import { findVisibleSubject, isIdeaVisible, noSuchIdea, pathOf } from '../core/visible-subject.js';
import type { Visit } from '../core/visit.js';
import { normalizeText } from '../feedback/public-feedback.dto.js';
import {
  type EditIdeaDto,
  type ProposeIdeaDto,
  type PublicIdeaDto,
  type PublicIdeasQuery,
  toPublicIdeaDto,
} from './public-idea.dto.js';
export function checkIdeasAreOn({ ideas }: PortalState): void {
  if (ideas === 'off') throw new Problem(404, 'not_found', 'This portal takes no ideas');
}

const firstStatus = ({ ideas }: PortalState) => (ideas === 'open' ? 'open' : 'pending');

@Injectable()
export class PublicIdeasService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly asVisitor: PublicTransaction,
    private readonly visibleItems: VisibleItemsService,
    private readonly writer: IdeaWriter,
    private readonly entries: InboxEntriesService,
  ) {}

  async list({ portal, person }: Visit, query: PublicIdeasQuery): Promise<Page<PublicIdeaDto>> {
    checkIdeasAreOn(portal);
    const rows = await listIdeas(
      this.db,
      portal,
      { ...query, status: query.status ?? [...PUBLIC_IDEA_STATUSES], onlyPublic: true },
      person?.id,
    );
    return mapPage(rows, (idea) => toPublicIdeaDto(portal, person, idea));
  }

  /** What an idea's id stands for today: the idea itself, or what it has been merged into. */
  async resolve(visit: Visit, id: string): Promise<Subject> {
    return findVisibleSubject(this.db, visit, await this.visibleItems.of(visit.portal), ideaSubject(id));
  }

  /** `id` must come from `resolve`. */
  async get({ portal, person }: Visit, id: string): Promise<PublicIdeaDto> {
    return toPublicIdeaDto(portal, person, await loadIdea(this.db, portal, id, person?.id));
  }

  async propose(visit: Visit, input: ProposeIdeaDto): Promise<PublicIdeaDto> {
    const { portal } = visit;
    checkIdeasAreOn(portal);
    const clientMessageId = input.client_message_id || null;
    const fields = {
      title: input.title,
      description: normalizeText(input.description),
      status: firstStatus(portal),
    } as const;
    if (input.website) return this.decoy(portal, fields);

    return this.asVisitor.takePart(visit, async ({ tx, person }) => {
      const earlier =
        clientMessageId &&
        (await tx.idea.findFirst({ where: { personId: person.id, clientMessageId }, select: { id: true } }));
      const idea = earlier
        ? await loadIdea(tx, portal, earlier.id, person.id)
        : await this.writer.create(tx, portal, person, 'person', {
            ...fields,
            clientMessageId,
            attachmentIds: input.attachment_ids,
          });
      return toPublicIdeaDto(portal, person, idea);
    });
  }

  /** Where ideas are moderated, the new text needs approval again. */
  edit(visit: Visit, id: string, { title, description }: EditIdeaDto): Promise<PublicIdeaDto> {
    const { portal } = visit;
    return this.withOwnIdea(visit, id, async ({ tx, person }, idea) => {
      const status = portal.ideas === 'moderated' ? 'pending' : idea.status;
      await this.writer.update(tx, idea, {
        title,
        description: description === undefined ? undefined : normalizeText(description),
        status,
      });
      if (status !== idea.status)
        await this.entries.add(tx, portal, { type: 'idea', personId: person.id, ideaId: idea.id });
      return toPublicIdeaDto(portal, person, await loadIdea(tx, portal, idea.id, person.id));
    });
  }

  async withdraw(visit: Visit, id: string): Promise<void> {
    await this.withOwnIdea(visit, id, ({ tx }, idea) => this.writer.delete(tx, idea));
  }

  private withOwnIdea<Result>(
    visit: Visit,
    id: string,
    work: (context: PersonContext, idea: Idea) => Promise<Result>,
  ): Promise<Result> {
    return this.asVisitor.takePart(visit, async (context) => {
      const { tx, person } = context;
      const idea = await findIdea(tx, visit.portal, id);
      if (!idea || !isIdeaVisible(visit.portal, idea, person)) throw noSuchIdea();
      if (idea.personId !== person.id) throw forbidden('Only its author can change this idea');
      await lockVotes(tx, idea, ideaSubject(idea.id));
      if (idea.status === 'declined' || (await hasOtherParticipants(tx, idea)))
        throw conflict('idea_shared', 'Others have answered this idea, so only the team can change it now.');
      return work(context, idea);
    });
  }

  /** The reply for a bot that has filled in the honeypot. */
  private decoy(
    { url }: PortalState,
    fields: Pick<PublicIdeaDto, 'title' | 'description' | 'status'>,
  ): PublicIdeaDto {
    const id = newId();
    return {
      ...fields,
      id,
      tags: [],
      author_name: null,
      is_own: true,
      vote_count: 1,
      user_vote: 'up',
      comment_count: 0,
      attachments: [],
      url: url + pathOf(ideaSubject(id)),
      created_at: this.clock.now(),
    };
  }
}
