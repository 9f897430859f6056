import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, ifMatch, S, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import type { EditorProps } from '../ui/Records';
import { Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, TextArea, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { type ListedMetric, useMetrics } from './queries';

export function Metrics({ site }: { site: Site }) {
  const [isAdding, setAdding] = useState(false);
  const add = useTeam().can('metrics:write') && (
    <button className="primary" onClick={() => setAdding(true)}>
      <Icon name="plus" /> New metric
    </button>
  );
  const empty = (
    <Empty title="No metrics yet">
      Time an operation with <code>startOperation('checkout')</code>, and it appears here.
    </Empty>
  );
  return (
    <Panel title="Metrics" actions={add}>
      <PagedResult query={useMetrics(site)} empty={empty}>
        {(rows) => (
          <Table
            label="Metrics"
            rows={rows}
            keyOf={({ slug }) => slug}
            columns={[
              {
                heading: 'Metric',
                kind: 'main',
                cell: ({ slug, definition }) => (
                  <>
                    <Link href={`/sites/${site.slug}/metrics/${slug}`}>{definition?.name ?? slug}</Link>{' '}
                    {definition?.status === 'archived' && <Badge>Archived</Badge>}
                    <small>{definition?.description}</small>
                  </>
                ),
              },
              { heading: 'Slug', isMinor: true, cell: ({ slug }) => <code>{slug}</code> },
              {
                heading: 'Last event',
                cell: ({ lastSeenAt = null }) => <Time at={lastSeenAt} otherwise="None" />,
              },
            ]}
          />
        )}
      </PagedResult>
      {isAdding && <MetricDialog site={site} onClose={() => setAdding(false)} />}
    </Panel>
  );
}

export function MetricDialog({ site, stored, onClose }: EditorProps<ListedMetric>) {
  const path = useSitePath(site);
  const definition = stored?.definition;
  const save = useAction(({ text }: Values) => {
    const body = {
      name: text('name'),
      description: text('description').trim() || null,
      documentation: text('documentation').trim() || null,
      status: text('archived') ? ('archived' as const) : ('active' as const),
    };
    return definition
      ? call(
          api.PATCH(`${S}/metrics/{metric}`, {
            params: { path: { ...path, metric: definition.slug }, header: ifMatch(definition) },
            body,
          }),
        )
      : call(
          api.POST(`${S}/metrics`, {
            params: { path },
            body: { ...body, slug: stored?.slug ?? text('slug') },
          }),
        );
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the metric' : 'New metric'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={definition?.name ?? stored?.slug} required />
        {!stored && (
          <TextField
            label="Slug"
            name="slug"
            placeholder="checkout"
            hint="What the app calls it. It cannot be changed."
            required
          />
        )}
        <TextField label="Description" name="description" defaultValue={definition?.description ?? ''} />
        <TextArea
          label="How it is measured"
          name="documentation"
          rows={3}
          defaultValue={definition?.documentation ?? ''}
        />
        {stored && (
          <Checkbox label="Archived" name="archived" defaultChecked={definition?.status === 'archived'} />
        )}
      </Form>
    </Dialog>
  );
}
