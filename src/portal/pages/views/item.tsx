import { type PublicChangeDto, STATUS_WORDS } from '../../roadmap/public-change.js';
import { toQueryString } from '../../roadmap/public-filters.js';
import type { PublicItemDetailDto, PublicItemDto } from '../../roadmap/public-item.dto.js';
import type { VoteType } from '../../votes/vote.dto.js';
import { Day, Prose } from './parts.js';

interface Props<Item = PublicItemDto> {
  home: string;
  item: Item;
}

export function Votes({ home, item }: Props) {
  const button = (type: VoteType) => (
    <button
      class={type}
      name="vote_type"
      value={type}
      aria-label={`Vote ${type}: ${item.feature_name}`}
      aria-pressed={item.user_vote === type}
    />
  );
  return (
    <form class="votes" method="post" action={`${home}/items/${item.id}/vote`}>
      {button('up')}
      <output aria-label="Votes">{item.vote_count}</output>
      {button('down')}
    </form>
  );
}

export function Facts({ home, item, maxTags }: Props & { maxTags?: number }) {
  return (
    <p class="facts">
      {item.milestone_name && <span>{item.milestone_name}</span>}
      {item.tasks_total > 0 && (
        <span>
          <progress value={item.tasks_completed} max={item.tasks_total} aria-label="Tasks done" />
          {item.tasks_completed}/{item.tasks_total}
        </span>
      )}
      {item.tags.slice(0, maxTags).map((tag) => (
        <a class="tag" href={home + toQueryString({ tag })}>
          {tag}
        </a>
      ))}
    </p>
  );
}

export function ItemContent({
  home,
  item,
  history,
}: Props<PublicItemDetailDto> & { history: PublicChangeDto[] }) {
  return (
    <>
      <article class="sheet item" id={item.id}>
        <Votes home={home} item={item} />
        <div>
          <p class="facts">
            <strong class={`status ${item.feature_status}`}>{STATUS_WORDS[item.feature_status]}</strong>
            {item.target_date && <Day at={item.target_date} />}
          </p>
          <Facts home={home} item={item} />
        </div>
        {item.description_html && <Prose html={item.description_html} />}
      </article>
      <h2>History</h2>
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
