import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { NotFound, Page, Tabs } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { FormRouting } from './FormRouting';
import { FormSetup } from './FormSetup';
import { Submissions } from './Submissions';
import type { FormViewProps } from './queries';

const TABS = [
  {
    name: 'submissions',
    label: 'Submissions',
    View: (props: FormViewProps) => <Submissions {...props} spam={false} />,
  },
  { name: 'spam', label: 'Spam', View: (props: FormViewProps) => <Submissions {...props} spam /> },
  { name: 'setup', label: 'Setup', View: FormSetup, isForWriters: true },
  { name: 'routing', label: 'Routing', View: FormRouting, isForWriters: true },
];

export function FormPage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const mayWrite = useTeam().can('forms:write');
  const [{ tab = 'submissions' }] = useUrlState('tab');
  const query = useQuery({
    queryKey: [path, 'form'],
    queryFn: () => call(api.GET(`${S}/forms/{id}`, { params: { path } })),
  });
  const tabs = TABS.filter(({ isForWriters }) => mayWrite || !isForWriters);
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View) return <NotFound />;
  return (
    <Page
      title={query.data?.name ?? 'Form'}
      above={<Link href={`/forms?site=${site.slug}`}>Forms of {site.name}</Link>}
    >
      <Tabs
        label="Form"
        tabs={tabs}
        current={tab}
        linkTo={(name) => `/sites/${site.slug}/forms/${id}?tab=${name}`}
      />
      <QueryResult query={query}>{(form) => <View site={site} form={form} />}</QueryResult>
    </Page>
  );
}
