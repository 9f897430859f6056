import { STATUSES } from '../../../format/roadmap/item.js';
import type { SearchFilters } from '../../roadmap/numbered-page.js';
import { STATUS_WORDS } from '../../roadmap/public-change.js';
import { toPublicStatus, toQueryString } from '../../roadmap/public-filters.js';
import type { FilterOptionsDto, PublicItemDto } from '../../roadmap/public-item.dto.js';
import { Facts, Votes } from './item.js';
import { Empty, Pager } from './parts.js';

const CARDS_PER_COLUMN = 40;
const TAGS_PER_CARD = 10;

interface Props {
  home: string;
  query: SearchFilters & { page: number };
  options: FilterOptionsDto;
  items: PublicItemDto[];
}

export function Board(props: Props) {
  const { items, options } = props;
  if (options.statuses.length === 0) return <Empty>Nothing is on the roadmap yet.</Empty>;
  const columns = STATUSES.map(toPublicStatus)
    .map((status) => ({ status, items: items.filter((item) => item.feature_status === status) }))
    .filter((column) => column.items.length > 0);
  return (
    <>
      <Filters {...props} />
      {items.length === 0 && (
        <Empty>
          Nothing matches. <a href={props.home}>Show everything</a>
        </Empty>
      )}
      <div class="board">
        {columns.map((column) => (
          <Column {...props} {...column} />
        ))}
      </div>
    </>
  );
}

function Filters({ home, query, options }: Props) {
  const filters: Array<
    [name: string, any: string, chosen: unknown, choices: Array<[string | number, string]>]
  > = [
    [
      'status',
      'Any status',
      query.status?.map(toPublicStatus)[0],
      options.statuses.map((each) => [each, STATUS_WORDS[each] ?? each]),
    ],
    [
      'milestone',
      'Any milestone',
      query.milestone?.[0],
      options.milestones.map(({ number, name }) => [number, name]),
    ],
    ['tag', 'Any tag', query.tag?.[0], options.tags.map((tag) => [tag, tag])],
  ];
  return (
    <form class="filters" action={home} role="search">
      <input
        type="search"
        name="q"
        value={query.q}
        maxlength={200}
        placeholder="Search"
        aria-label="Search"
      />
      {filters.map(
        ([name, any, chosen, choices]) =>
          choices.length > 0 && (
            <select name={name} aria-label={name}>
              <option value="">{any}</option>
              {choices.map(([value, label]) => (
                <option value={value} selected={value === chosen}>
                  {label}
                </option>
              ))}
            </select>
          ),
      )}
      <button>Filter</button>
    </form>
  );
}

function Column({ home, query, status, items }: Props & { status: string }) {
  const end = query.page * CARDS_PER_COLUMN;
  return (
    <section>
      <h2 class={`status ${status}`}>
        {STATUS_WORDS[status]} <span class="muted">{items.length}</span>
      </h2>
      {items.slice(end - CARDS_PER_COLUMN, end).map((item) => (
        <article class="sheet item" id={item.id}>
          <Votes home={home} item={item} />
          <div>
            <h3 dir="auto">
              <a href={`${home}/items/${item.id}`}>{item.feature_name}</a>
            </h3>
            {item.user_friendly_description && (
              <p class="excerpt" dir="auto">
                {item.user_friendly_description}
              </p>
            )}
            <Facts maxTags={TAGS_PER_CARD} home={home} item={item} />
          </div>
        </article>
      ))}
      <Pager
        page={query.page}
        hasMore={items.length > end}
        linkTo={(page) => home + toQueryString({ ...query, status, page })}
      />
    </section>
  );
}
