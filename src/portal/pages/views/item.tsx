import type { ComponentChildren } from 'preact';
import type { Translator } from '../../../platform/i18n/translator.js';
import { toQueryString } from '../../core/query-string.js';
import { type PublicChangeDto, statusName } from '../../roadmap/public-change.js';
import type { PublicItemDetailDto, PublicItemDto } from '../../roadmap/public-item.dto.js';
import { usePage, useTranslator } from '../layout/page-context.js';
import { Day, Prose, Votes } from './parts.js';

/** A phase that the team has not named has an English name in the API. */
export const milestoneLabel = (t: Translator, number: number | null, name: string): string =>
  name === `Phase ${number}` ? t('roadmap.phase', { number: number ?? '' }) : name;

export const ItemVotes = ({ item }: { item: PublicItemDto }) => (
  <Votes path={`/items/${item.id}`} title={item.feature_name} votes={item} />
);

export function Facts({ item, maxTags }: { item: PublicItemDto; maxTags?: number }) {
  const { t, link } = usePage();
  return (
    <p class="facts">
      {item.milestone_name && <span>{milestoneLabel(t, item.milestone_number, item.milestone_name)}</span>}
      {item.tasks_total > 0 && (
        <span>
          <progress value={item.tasks_completed} max={item.tasks_total} aria-label={t('roadmap.tasksDone')} />
          {item.tasks_completed}/{item.tasks_total}
        </span>
      )}
      {item.tags.slice(0, maxTags).map((tag) => (
        <a class="tag" href={link(toQueryString({ tag }))}>
          {tag}
        </a>
      ))}
    </p>
  );
}

interface Props {
  item: PublicItemDetailDto;
  history: PublicChangeDto[];
  discussion: ComponentChildren;
}

export function ItemContent({ item, history, discussion }: Props) {
  const t = useTranslator();
  return (
    <>
      <article class="sheet item" id={item.id}>
        <ItemVotes item={item} />
        <div>
          <p class="facts">
            <strong class={`status ${item.feature_status}`}>{statusName(t, item.feature_status)}</strong>
            {item.target_date && <Day at={item.target_date} />}
          </p>
          <Facts item={item} />
        </div>
        {item.description_html && <Prose html={item.description_html} />}
      </article>
      {discussion}
      <h2>{t('roadmap.history')}</h2>
      <ol class="sheet rows">
        {history.map(({ summary, last_modified }) => (
          <li>
            <span>{summary}</span> <Day at={last_modified} />
          </li>
        ))}
      </ol>
    </>
  );
}
