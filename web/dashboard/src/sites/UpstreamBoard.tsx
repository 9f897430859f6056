import { useQuery } from '@tanstack/react-query';
import { Fragment } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { Panel } from '../ui/layout';
import { useSitePath } from './queries';

/** Featurebase names a colour, or gives it in hex. Anything else gets none. */
function Swatch({ color }: { color: string | null }) {
  return (
    <span
      className="swatch"
      style={{ backgroundColor: /^#?\w+$/.test(color ?? '') ? (color ?? '') : undefined }}
    />
  );
}

export function UpstreamBoard({ site }: { site: Site }) {
  const path = useSitePath(site);
  const board = useQuery({
    queryKey: [path, 'upstream', site.lastSuccessAt],
    queryFn: () => call(api.GET(`${S}/upstream`, { params: { path } })),
  }).data;
  if (!board) return null;
  const { organization, statuses, roadmaps } = board;
  const chips = (entries: Array<{ color: string | null; name: string | null }>) => (
    <dd className="row">
      {entries.map(({ color, name }, index) => (
        <span key={index} className="tag">
          <Swatch color={color} /> {name}
        </span>
      ))}
    </dd>
  );
  return (
    <Panel
      title={`In Featurebase: ${organization.name ?? organization.url}`}
      actions={
        <Link className="button" href={`/planning?site=${site.slug}&view=table&sort=-upvotes`}>
          Most upvoted
        </Link>
      }
    >
      <dl className="facts">
        <dt>Statuses</dt>
        {chips(statuses)}
        {roadmaps.map(({ name, columns }, index) => (
          <Fragment key={index}>
            <dt>{name ?? 'Roadmap'}</dt>
            {chips(columns.map(({ title, color }) => ({ name: title, color })))}
          </Fragment>
        ))}
      </dl>
    </Panel>
  );
}
