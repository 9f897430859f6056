import type { ComponentChildren } from 'preact';
import { type Status, STATUSES } from '../../format/roadmap/item.js';
import { MAX_SLUG_LENGTH } from '../../platform/access/reference.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import type { Translator } from '../../platform/i18n/translator.js';
import type { EntrySummary } from '../changelog/public-entry.dto.js';
import { toQueryString } from '../core/query-string.js';
import type { PublicItem } from '../core/visible-items.service.js';
import { colorRule, htmlDocument } from '../../platform/html/html.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import { useTranslator } from '../pages/layout/page-context.js';
import { CARDS_PER_COLUMN } from '../pages/views/board.js';
import { Entry } from '../pages/views/news.js';
import { Empty, Pager } from '../pages/views/parts.js';
import { statusName } from '../roadmap/public-change.js';
import { toPublicStatus } from '../roadmap/public-filters.js';
import type { OfPortal, TeamPortalState } from './team-portal.service.js';

const ENTRIES_PER_PAGE = 20;

@IgnoresUnknownFields()
export class TeamPageQuery {
  @Input.text({ max: MAX_SLUG_LENGTH, query: 'one' }) site?: string;
  @Input.oneOf(STATUSES, { query: 'one' }) status?: Status;
  @Input.integer(1, 10_000, { query: 'one' }) page: number = 1;
}

export const TEAM_SECTIONS = { roadmap: '', changelog: '/changelog' };
export type TeamSection = keyof typeof TEAM_SECTIONS;

export function teamDocument(
  t: Translator,
  team: TeamPortalState,
  section: TeamSection,
  { site }: TeamPageQuery,
  content: ComponentChildren,
): RenderedBody {
  const title = t(`section.${section}`);
  const choices = [{ slug: undefined, name: t('team.allSites') }, ...team.portals];
  return htmlDocument({
    t,
    title: `${title} · ${team.name}`,
    colors: colorRule(':root', team.color),
    head: <meta property="og:title" content={`${title} · ${team.name}`} />,
    body: (
      <>
        <header class="masthead">
          <a class="name" href={team.path}>
            <bdi>{team.name}</bdi>
          </a>
          <nav aria-label={t('section.all')}>
            {(['roadmap', 'changelog'] as const).map((name) => (
              <a
                href={team.path + TEAM_SECTIONS[name] + toQueryString({ site })}
                aria-current={name === section ? 'page' : undefined}
              >
                {t(`section.${name}`)}
              </a>
            ))}
          </nav>
        </header>
        <main class={section === 'roadmap' ? undefined : 'narrow'}>
          <h1>{title}</h1>
          <nav class="tabs" aria-label={t('team.sites')}>
            {choices.map(({ slug, name }) => (
              <a
                href={team.path + TEAM_SECTIONS[section] + toQueryString({ site: slug })}
                aria-current={slug === site ? 'page' : undefined}
              >
                {name}
              </a>
            ))}
          </nav>
          {content}
        </main>
      </>
    ),
  });
}

interface Props<Listed> {
  path: string;
  query: TeamPageQuery;
  all: Array<OfPortal<Listed>>;
}

export function TeamBoard({ path, query, all }: Props<PublicItem>) {
  const t = useTranslator();
  const end = query.page * CARDS_PER_COLUMN;
  if (all.length === 0) return <Empty>{t('roadmap.empty')}</Empty>;
  return (
    <div class="board">
      {(query.status ? [query.status] : STATUSES).map((status) => {
        const column = all.filter(({ entry }) => entry.status === status);
        const linkTo = (page: number) => path + toQueryString({ ...query, status, page });
        return (
          column.length > 0 && (
            <section>
              <h2 class={`status ${toPublicStatus(status)}`}>
                {statusName(t, status)} <span class="muted">{column.length}</span>
              </h2>
              {column.slice(end - CARDS_PER_COLUMN, end).map(({ portal, entry }) => (
                <article class="sheet card">
                  <h3 dir="auto">
                    <a href={entry.url}>{entry.title}</a>
                  </h3>
                  {entry.excerpt && (
                    <p class="excerpt" dir="auto">
                      {entry.excerpt}
                    </p>
                  )}
                  <p class="facts">
                    <a class="tag" href={portal.url}>
                      {portal.name}
                    </a>
                  </p>
                </article>
              ))}
              <Pager
                back={query.page > 1 && linkTo(query.page - 1)}
                more={column.length > end && linkTo(query.page + 1)}
              />
            </section>
          )
        );
      })}
    </div>
  );
}

export function TeamChangelog({ path, query, all }: Props<EntrySummary>) {
  const t = useTranslator();
  const end = query.page * ENTRIES_PER_PAGE;
  const linkTo = (page: number) => path + toQueryString({ ...query, page });
  if (all.length === 0) return <Empty>{t('changelog.empty')}</Empty>;
  return (
    <>
      {all.slice(end - ENTRIES_PER_PAGE, end).map(({ portal, entry }) => (
        <Entry entry={entry} link={entry.url} site={portal.name} />
      ))}
      <Pager
        back={query.page > 1 && linkTo(query.page - 1)}
        more={all.length > end && linkTo(query.page + 1)}
      />
    </>
  );
}
