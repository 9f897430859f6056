import type { ComponentChildren } from 'preact';
import { firstCharacters } from '../../../format/text/characters.js';
import { IDEA_SORTS } from '../../../ideas/idea.dto.js';
import { IDEA_LIMITS } from '../../../ideas/idea.js';
import type { Page } from '../../../platform/http/pagination.js';
import { toQueryString } from '../../core/query-string.js';
import { pathOf } from '../../core/visible-subject.js';
import type { PublicIdeaDto, PublicIdeasQuery, SimilarDto } from '../../ideas/public-idea.dto.js';
import { statusName } from '../../roadmap/public-change.js';
import { usePage, useTranslator } from '../layout/page-context.js';
import { EditOwn } from './discussion.js';
import {
  Attachments,
  Day,
  Empty,
  Field,
  Honeypot,
  IfMayTakePart,
  Pager,
  Votes,
  WritingForm,
} from './parts.js';
export function IdeaList({ query, ideas }: { query: PublicIdeasQuery; ideas: Page<PublicIdeaDto> }) {
  const { t, link } = usePage();
  const { q, tag, sort, cursor } = query;
  const linkTo = (changes: object) => link(`/ideas${toQueryString({ q, tag, sort, ...changes })}`);
  return (
    <>
      <form class="filters" action={link('/ideas')} role="search">
        <input
          type="search"
          name="q"
          value={q}
          maxlength={200}
          placeholder={t('common.search')}
          aria-label={t('common.search')}
        />
        <input type="hidden" name="sort" value={sort} />
        <button>{t('common.search')}</button>
        <a class="button primary" href={link(`/ideas/new${toQueryString({ q })}`)}>
          {t('idea.propose')}
        </a>
      </form>
      <nav class="tabs" aria-label={t('idea.sort')}>
        {IDEA_SORTS.map((each) => (
          <a href={linkTo({ sort: each })} aria-current={each === sort ? 'page' : undefined}>
            {t(`sort.${each}`)}
          </a>
        ))}
        {(q ?? tag) && <a href={link('/ideas')}>{t('common.showAll')}</a>}
      </nav>
      {ideas.data.length === 0 && <Empty>{t((q ?? tag) ? 'common.noMatch' : 'idea.empty')}</Empty>}
      {ideas.data.map((idea) => (
        <article class="sheet item" id={idea.id}>
          <Votes path={`/ideas/${idea.id}`} title={idea.title} votes={idea} />
          <div>
            <h2 dir="auto">
              <a href={link(`/ideas/${idea.id}`)}>{idea.title}</a>
            </h2>
            {idea.description && (
              <p class="excerpt" dir="auto">
                {firstCharacters(idea.description, 400)}
              </p>
            )}
            <IdeaFacts idea={idea} />
          </div>
        </article>
      ))}
      <Pager back={cursor && linkTo({})} more={ideas.nextCursor && linkTo({ cursor: ideas.nextCursor })} />
    </>
  );
}

function IdeaFacts({ idea }: { idea: PublicIdeaDto }) {
  const { t, link } = usePage();
  return (
    <p class="facts">
      {idea.status !== 'open' && <strong>{statusName(t, idea.status)}</strong>}
      <bdi>{idea.is_own ? t('common.you') : (idea.author_name ?? t('common.anonymous'))}</bdi>
      <Day at={idea.created_at} />
      {idea.comment_count > 0 && <span>{t('comment.count', { count: idea.comment_count })}</span>}
      {idea.tags.map((tag) => (
        <a class="tag" href={link(`/ideas${toQueryString({ tag })}`)}>
          {tag}
        </a>
      ))}
    </p>
  );
}

function IdeaFields({
  title,
  description,
  children,
}: {
  title: string;
  description?: string;
  children?: ComponentChildren;
}) {
  const t = useTranslator();
  return (
    <>
      <Field label={t('common.title')}>
        <input
          name="title"
          value={title}
          maxlength={IDEA_LIMITS.titleCharacters}
          autocomplete="off"
          required
        />
      </Field>
      {children}
      <Field label={t('common.details')}>
        <textarea
          name="description"
          rows={5}
          maxlength={IDEA_LIMITS.descriptionCharacters}
          value={description}
        />
      </Field>
    </>
  );
}

/** A script fills in the similar ideas while the title is typed. Without it, a button asks for them. */
export function NewIdea({ title, similar }: { title: string; similar: SimilarDto[] }) {
  const { t, link, portal } = usePage();
  return (
    <IfMayTakePart returnPath="/ideas/new">
      <noscript>
        <form class="filters" action={link('/ideas/new')} role="search">
          <input
            type="search"
            name="q"
            value={title}
            maxlength={IDEA_LIMITS.titleCharacters}
            aria-label={t('idea.findSimilar')}
          />
          <button>{t('idea.findSimilar')}</button>
        </form>
      </noscript>
      <WritingForm path="/ideas" button={t('idea.post')}>
        <p class="muted">{t(portal.ideas === 'open' ? 'idea.public' : 'idea.moderated')}</p>
        <IdeaFields title={title}>
          <div id="similar" aria-live="polite">
            {similar.length > 0 && (
              <section class="similar">
                <h2>{t('idea.similar')}</h2>
                <ul>
                  {similar.map(({ type, id, title, status }) => (
                    <li>
                      <a href={link(pathOf({ kind: type, id }))} dir="auto">
                        {title}
                      </a>{' '}
                      <span class="tag">{statusName(t, status)}</span>
                    </li>
                  ))}
                </ul>
              </section>
            )}
          </div>
        </IdeaFields>
        <Honeypot />
      </WritingForm>
    </IfMayTakePart>
  );
}

export function IdeaContent({ idea, discussion }: { idea: PublicIdeaDto; discussion: ComponentChildren }) {
  const path = `/ideas/${idea.id}`;
  return (
    <>
      <article class="sheet item" id={idea.id}>
        <Votes path={path} title={idea.title} votes={idea} />
        <div>
          <IdeaFacts idea={idea} />
          {idea.description && (
            <p class="typed" dir="auto">
              {idea.description}
            </p>
          )}
          <Attachments of={idea.attachments} />
          {idea.is_own && idea.status !== 'declined' && idea.vote_count <= 1 && (
            <EditOwn path={path}>
              <IdeaFields title={idea.title} description={idea.description} />
            </EditOwn>
          )}
        </div>
      </article>
      {discussion}
    </>
  );
}
