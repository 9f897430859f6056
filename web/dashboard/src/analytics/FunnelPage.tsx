import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { MarkerList } from '../ui/ChartFrame';
import { Search, Toggle } from '../ui/filters';
import { pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { DetailPage } from './DetailPage';
import { NoEvents } from './EventTable';
import { PeriodView, type PeriodViewProps } from './PeriodView';
import { percentage } from './queries';

const FUNNEL_MODES = { open: 'Open', closed: 'Closed' };

const MODE_NOTES = {
  open: 'A user who reaches a step also counts for every step before it.',
  closed: 'A user counts for a step only after each step before it, in order.',
};

export function FunnelPage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const [{ mode: chosen, experiment }, set] = useUrlState('mode', 'experiment');
  const mode = chosen === 'closed' ? chosen : 'open';
  const funnel = useQuery({
    queryKey: [path, 'funnel'],
    queryFn: () => call(api.GET(`${S}/funnels/{id}`, { params: { path } })),
  });
  const also = (
    <>
      <Toggle label="Mode" value={mode} choices={FUNNEL_MODES} onChange={(value) => set({ mode: value })} />
      <Search
        label="Split by an experiment's name"
        value={experiment}
        onChange={(value) => set({ experiment: value.trim() }, { replace: true })}
      />
    </>
  );
  return (
    <DetailPage site={site} tab={['funnels', 'Funnels']} query={funnel} titleOf={({ name }) => name}>
      {() => (
        <PeriodView site={site} also={also}>
          {(view) => <Report {...{ view, id, mode, experiment }} />}
        </PeriodView>
      )}
    </DetailPage>
  );
}

function Report({
  view,
  id,
  ...options
}: {
  view: PeriodViewProps;
  id: string;
  mode: keyof typeof FUNNEL_MODES;
  experiment?: string;
}) {
  const path = { ...useSitePath(view.site), id };
  const query = { ...view.query, ...options };
  const report = useQuery({
    queryKey: [path, 'funnel report', query],
    queryFn: () => call(api.GET(`${S}/funnels/{id}/report`, { params: { path, query } })),
  });
  return (
    <QueryResult query={report}>
      {({ steps, variants }) => (
        <>
          <Panel title="All users">
            <p className="muted">{MODE_NOTES[options.mode]} Steps without a user are left out.</p>
            {steps[0]?.users ? <FunnelBars steps={steps} /> : <NoEvents site={view.site} />}
            <MarkerList markers={view.markers} />
          </Panel>
          <div className="halves">
            {variants.map(({ variant, steps }) => (
              <Panel key={variant ?? ''} title={variant === null ? 'No variant' : `Variant ${variant}`}>
                <FunnelBars steps={steps} />
              </Panel>
            ))}
          </div>
        </>
      )}
    </QueryResult>
  );
}

function FunnelBars({ steps }: { steps: Schemas['FunnelStepReportDto'][] }) {
  const bars = steps.map(({ name, users, percentage: share, dropOff, dropOffPercentage }) => ({
    name,
    label: (
      <>
        {name} {dropOff > 0 && <span className="muted">(−{percentage(dropOffPercentage)})</span>}
      </>
    ),
    value: users,
    note: `${pluralize(users, 'user')}, ${percentage(share)}`,
  }));
  return <Bars bars={bars} />;
}
