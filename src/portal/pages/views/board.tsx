import { STATUSES } from '../../../format/roadmap/item.js';
import { toQueryString } from '../../core/query-string.js';
import type { SearchFilters } from '../../roadmap/numbered-page.js';
import { statusName } from '../../roadmap/public-change.js';
import { toPublicStatus } from '../../roadmap/public-filters.js';
import type { FilterOptionsDto, PublicItemDto } from '../../roadmap/public-item.dto.js';
import { usePage } from '../layout/page-context.js';
import { Facts, ItemVotes, milestoneLabel } from './item.js';
import { Empty, Pager } from './parts.js';

export const CARDS_PER_COLUMN = 40;
const TAGS_PER_CARD = 10;

interface Props {
  query: SearchFilters & { page: number };
  options: FilterOptionsDto;
  items: PublicItemDto[];
}

export function Board(props: Props) {
  const { t, link } = usePage();
  const { items, options } = props;
  if (options.statuses.length === 0) return <Empty>{t('roadmap.empty')}</Empty>;
  const columns = STATUSES.map(toPublicStatus)
    .map((status) => ({ status, items: items.filter((item) => item.feature_status === status) }))
    .filter((column) => column.items.length > 0);
  return (
    <>
      <Filters {...props} />
      {items.length === 0 && (
        <Empty>
          {t('common.noMatch')} <a href={link()}>{t('common.showAll')}</a>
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

function Filters({ query, options }: Props) {
  const { t, link } = usePage();
  const filters: Array<
    [name: 'status' | 'milestone' | 'tag', chosen: unknown, choices: Array<[string | number, string]>]
  > = [
    [
      'status',
      query.status?.map(toPublicStatus)[0],
      options.statuses.map((each) => [each, statusName(t, each)]),
    ],
    [
      'milestone',
      query.milestone?.[0],
      options.milestones.map(({ number, name }) => [number, milestoneLabel(t, number, name)]),
    ],
    ['tag', query.tag?.[0], options.tags.map((tag) => [tag, tag])],
  ];
  return (
    <form class="filters" action={link()} role="search">
      <input
        type="search"
        name="q"
        value={query.q}
        maxlength={200}
        placeholder={t('common.search')}
        aria-label={t('common.search')}
      />
      {filters.map(
        ([name, chosen, choices]) =>
          choices.length > 0 && (
            <select name={name} aria-label={t(`filter.${name}`)}>
              <option value="">{t(`any.${name}`)}</option>
              {choices.map(([value, label]) => (
                <option value={value} selected={value === chosen}>
                  {label}
                </option>
              ))}
            </select>
          ),
      )}
      <button>{t('common.filter')}</button>
    </form>
  );
}

function Column({ query, status, items }: Props & { status: string }) {
  const { t, link } = usePage();
  const end = query.page * CARDS_PER_COLUMN;
  const linkTo = (page: number) => link(toQueryString({ ...query, status, page }));
  return (
    <section>
      <h2 class={`status ${status}`}>
        {statusName(t, status)} <span class="muted">{items.length}</span>
      </h2>
      {items.slice(end - CARDS_PER_COLUMN, end).map((item) => (
        <article class="sheet item" id={item.id}>
          <ItemVotes item={item} />
          <div>
            <h3 dir="auto">
              <a href={link(`/items/${item.id}`)}>{item.feature_name}</a>
            </h3>
            {item.user_friendly_description && (
              <p class="excerpt" dir="auto">
                {item.user_friendly_description}
              </p>
            )}
            <Facts maxTags={TAGS_PER_CARD} item={item} />
          </div>
        </article>
      ))}
      <Pager
        back={query.page > 1 && linkTo(query.page - 1)}
        more={items.length > end && linkTo(query.page + 1)}
      />
    </section>
  );
}
