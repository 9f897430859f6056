import { Body, Param, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { firstCharacters } from '../../format/text/characters.js';
import { PublicPageQuery } from '../api/envelope.js';
import type { CachedResponse } from '../core/cached-response.js';
import { pathOf } from '../core/visible-subject.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { EditIdeaDto, ProposeIdeaDto, PublicIdeasQuery, SimilarQuery } from '../ideas/public-idea.dto.js';
import { PublicIdeasService } from '../ideas/public-ideas.service.js';
import { SimilarService } from '../ideas/similar.service.js';
import { DiscussionRenderer } from './discussion-renderer.js';
import { readAsset } from '../../platform/html/html.js';
import { linkIn } from './layout/page-context.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { IdeaContent, IdeaList, NewIdea } from './views/ideas.js';

const SIMILAR_SCRIPT = readAsset('similar.js');

@PagesController()
export class IdeaPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly discussions: DiscussionRenderer,
    private readonly ideas: PublicIdeasService,
    private readonly similar: SimilarService,
  ) {}

  @Page('/ideas')
  list(@CurrentVisit() visit: Visit, @Query() query: PublicIdeasQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['ideas', query], async () => ({
      section: 'ideas',
      content: <IdeaList query={query} ideas={await this.ideas.list(visit, query)} />,
    }));
  }

  @Page('/ideas/new')
  form(@CurrentVisit() visit: Visit, @Query() { q }: SimilarQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['new idea', q], async (t) => ({
      section: 'ideas',
      title: t('idea.propose'),
      script: SIMILAR_SCRIPT,
      content: <NewIdea title={q} similar={await this.similar.find(visit.portal, q)} />,
    }));
  }

  @Form('/ideas', 'feedback')
  async propose(@CurrentVisit() visit: Visit, @Body() input: ProposeIdeaDto): Promise<string> {
    return linkIn(visit.portal, `/ideas/${(await this.ideas.propose(visit, input)).id}`);
  }

  @Page('/ideas/:id')
  async idea(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Query() query: PublicPageQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CachedResponse | undefined> {
    const subject = await this.ideas.resolve(visit, id);
    if (subject.id !== id.toLowerCase())
      return void reply.status(301).header('location', linkIn(visit.portal, pathOf(subject)));
    return this.pages.show(visit, ['idea', subject.id, query.cursor], async () => {
      const idea = await this.ideas.get(visit, subject.id);
      const content = (
        <IdeaContent idea={idea} discussion={await this.discussions.render(visit, subject, query)} />
      );
      return {
        section: 'ideas',
        title: idea.title,
        description: firstCharacters(idea.description, 300),
        content,
      };
    });
  }

  @Form('/ideas/:id/edit', 'feedback')
  async edit(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: EditIdeaDto,
  ): Promise<string> {
    return linkIn(visit.portal, `/ideas/${(await this.ideas.edit(visit, id, input)).id}`);
  }

  @Form('/ideas/:id/delete')
  async withdraw(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<string> {
    await this.ideas.withdraw(visit, id);
    return linkIn(visit.portal, '/ideas');
  }
}
