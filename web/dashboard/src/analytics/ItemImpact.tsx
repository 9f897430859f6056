import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Confirm } from '../ui/dialogs';
import { Toggle } from '../ui/filters';
import { dayName } from '../ui/format';
import { SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { PagedResult, QueryResult } from '../ui/states';
import { ComparedFigures } from './ComparedFigures';
import { useApps, useFunnels, useMetrics } from './queries';

type Measure = Schemas['MeasureDto'];

const DAY_SOURCES = {
  set: 'as the team has set it',
  status: 'when its status became completed',
  changelog: 'going by its changelog entry',
  date: "going by the item's date",
};

/** The figures before and after an item shipped. It stays out of the way on a site without analytics. */
export function ItemImpact({ site, itemId }: { site: Site; itemId: string }) {
  return !!useApps(site).data?.length && <Measures site={site} itemId={itemId} />;
}

function Measures({ site, itemId }: { site: Site; itemId: string }) {
  const path = { ...useSitePath(site), id: itemId };
  const mayWrite = useTeam().can('analytics:write');
  const [days, setDays] = useState('14');
  const measures = usePaged([path, 'measures'], (cursor) =>
    call(api.GET(`${S}/roadmap-items/{id}/measures`, { params: { path, query: { cursor } } })),
  );
  function link({ text }: Values) {
    const [kind, value] = text('measure').split(':');
    if (!value) throw new Error('This site has no metric or funnel yet.');
    return call(
      api.POST(`${S}/roadmap-items/{id}/measures`, {
        params: { path },
        body: kind === 'metric' ? { metric: value } : { funnelId: value },
      }),
    );
  }
  const actions = (
    <>
      {!!measures.data?.length && (
        <Toggle<string>
          label="Length of each period"
          value={days}
          choices={{ 7: '7 days', 14: '14 days', 28: '28 days' }}
          onChange={setDays}
        />
      )}
      {mayWrite && (
        <Confirm isMild label="Link" question="Which figure should this item change?" action={link}>
          <MeasureField site={site} />
        </Confirm>
      )}
    </>
  );
  return (
    <Panel title="Before and after" actions={actions}>
      <PagedResult
        query={measures}
        empty={
          <p className="muted">
            Link a metric or a funnel to see its figures before and after this item ships.
          </p>
        }
      >
        {(rows) => (
          <>
            {rows.map((measure) => (
              <Comparison key={measure.id} {...{ site, measure, mayWrite }} days={Number(days)} />
            ))}
            <p className="muted">
              A difference does not show that this item caused it. Other changes, the season and chance also
              move these figures, most of all with few events.
            </p>
          </>
        )}
      </PagedResult>
    </Panel>
  );
}

function MeasureField({ site }: { site: Site }) {
  const metrics = useMetrics(site).data ?? [];
  const funnels = useFunnels(site).data ?? [];
  const choices = [
    ...metrics.map(
      ({ slug, definition }) => [`metric:${slug}`, `Metric: ${definition?.name ?? slug}`] as const,
    ),
    ...funnels.map(({ id, name }) => [`funnel:${id}`, `Funnel: ${name}`] as const),
  ];
  return <SelectField label="Metric or funnel" name="measure" choices={choices} />;
}

function Comparison({
  site,
  measure,
  days,
  mayWrite,
}: {
  site: Site;
  measure: Measure;
  days: number;
  mayWrite: boolean;
}) {
  const path = { ...useSitePath(site), id: measure.id };
  const comparison = useQuery({
    queryKey: [path, 'comparison', days],
    queryFn: () => call(api.GET(`${S}/measures/{id}/comparison`, { params: { path, query: { days } } })),
  });
  const shippedOn = comparison.data?.shipped?.shippedOn;
  return (
    <section className="stack tight comparison">
      <header className="row">
        <h3>
          <Link
            href={`/sites/${site.slug}/${measure.metric ? `metrics/${measure.metric}` : `funnels/${measure.funnelId}`}`}
          >
            {measure.name}
          </Link>
        </h3>
        {mayWrite && (
          <div className="row">
            <Confirm
              isMild
              label="Set ship date"
              question="When did this item ship?"
              action={({ text }) =>
                call(
                  api.PATCH(`${S}/measures/{id}`, {
                    params: { path },
                    body: { shippedOn: text('shippedOn') || null },
                  }),
                )
              }
            >
              <TextField
                label="Day"
                name="shippedOn"
                type="date"
                defaultValue={shippedOn}
                hint="Leave it empty to let Copper find the day."
              />
            </Confirm>
            <Confirm
              isMild
              label="Unlink"
              question="Unlink this?"
              action={() => call(api.DELETE(`${S}/measures/{id}`, { params: { path } }))}
            >
              <p>{measure.name} and its events stay.</p>
            </Confirm>
          </div>
        )}
      </header>
      <QueryResult query={comparison}>
        {({ shipped, before, after }) =>
          shipped && before && after ? (
            <>
              <p className="muted">
                Shipped on {dayName(shipped.shippedOn)}, {DAY_SOURCES[shipped.source]}. That day is in neither
                period.
              </p>
              <ComparedFigures name={measure.name} {...{ site, before, after, days }} />
            </>
          ) : (
            <p className="muted">
              The figures appear once this item is completed and has a day on which it shipped.
            </p>
          )
        }
      </QueryResult>
    </section>
  );
}
