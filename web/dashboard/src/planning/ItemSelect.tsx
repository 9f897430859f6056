import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api, call, S } from '../api/client';
import { useItem } from '../items/queries';
import { useTeam } from '../shell/team';
import { Search } from '../ui/filters';
import type { Choices } from '../ui/forms';

const LISTED = 50;

interface Props {
  siteId: string;
  /** The item that is chosen now. */
  chosen: string | null | undefined;
  select: (choices: Choices) => ReactNode;
}

/** Chooses one of a site's items. A site with more than a select should list also gets a search field. */
export function ItemSelect({ siteId, chosen, select }: Props) {
  const { team } = useTeam();
  const [q, setQuery] = useState('');
  const found = useQuery({
    queryKey: [team, 'item choices', siteId, q],
    queryFn: () =>
      call(
        api.GET(`${S}/roadmap-items`, {
          params: { path: { team, site: siteId }, query: { q, sort: '-updatedAt', limit: LISTED } },
        }),
      ),
    placeholderData: keepPreviousData,
  }).data;
  const { item } = useItem({ id: siteId }, chosen);
  const others = (found?.data ?? [])
    .filter(({ id }) => id !== chosen)
    .map(({ id, title }) => [id, title] as const);
  return (
    <div className="stack tight">
      {select([
        ['', 'None'],
        ...(chosen ? [[chosen, item.data?.title ?? 'The linked item'] as const] : []),
        ...others,
      ])}
      {(q || found?.nextCursor) && <Search label="Find other items" value={q} onChange={setQuery} />}
    </div>
  );
}
