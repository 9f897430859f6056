import { useQuery } from '@tanstack/react-query';
import { api, call, T } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { OneSitePage } from '../sites/OneSitePage';
import { FirstSite } from '../sites/site-sources';
import { SiteFilter } from '../ui/filters';
import { Checkbox } from '../ui/forms';
import { NotFound, Page, Panel, Tabs } from '../ui/layout';
import { ErrorMessage, QueryResult } from '../ui/states';
import { Entries } from './Entries';
import { FeedbackList } from './FeedbackList';
import { HelpdeskReport } from './HelpdeskReport';
import { HelpdeskSetup } from './HelpdeskSetup';

const TABS = [
  { name: 'all', label: 'Everything', View: Entries },
  { name: 'feedback', label: 'Feedback', View: FeedbackList },
];

/** These show one site at a time. */
const SITE_TABS = [
  { name: 'report', label: 'Report', View: HelpdeskReport },
  { name: 'helpdesk', label: 'Helpdesk', View: HelpdeskSetup },
];

export function InboxPage({ tab = 'all' }: { tab?: string }) {
  const { sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site');
  const site = findSite(slug);
  const View = TABS.find(({ name }) => name === tab)?.View;
  const SiteView = SITE_TABS.find(({ name }) => name === tab)?.View;
  const tabs = (
    <Tabs
      label="Inbox"
      tabs={[...TABS, ...SITE_TABS]}
      current={tab}
      linkTo={(name) => `/inbox/${name}${site ? `?site=${site.slug}` : ''}`}
    />
  );
  if (SiteView)
    return (
      <OneSitePage title="Inbox" feature="inbox">
        {(chosen) => (
          <>
            {tabs}
            <SiteView site={chosen} />
          </>
        )}
      </OneSitePage>
    );
  if (!View) return <NotFound />;
  if (sites.length === 0) return <FirstSite title="Inbox" />;
  return (
    <Page
      title="Inbox"
      actions={
        sites.length > 1 && <SiteFilter value={site?.slug} onChange={(value) => set({ site: value })} />
      }
    >
      {tabs}
      <View site={site} />
      {tab === 'all' && <InboxMail />}
    </Page>
  );
}

const MAIL_CHOICES = { feedback: 'New feedback', reply: 'Replies', idea: 'Ideas', comment: 'Comments' };
type MailType = keyof typeof MAIL_CHOICES;

function InboxMail() {
  const { team } = useTeam();
  const params = { path: { team } };
  const choice = useQuery({
    queryKey: [team, 'inbox mail'],
    queryFn: () => call(api.GET(`${T}/inbox/mail`, { params })),
  });
  const save = useAction(
    (types: MailType[]) => call(api.PUT(`${T}/inbox/mail`, { params, body: { types } })),
    undefined,
    'inbox mail',
  );
  return (
    <Panel title="Email me about">
      <QueryResult query={choice}>
        {(stored) => {
          const types = save.isPending ? save.variables : stored.types;
          return (
            <div className="row">
              {(Object.keys(MAIL_CHOICES) as MailType[]).map((type) => (
                <Checkbox
                  key={type}
                  label={MAIL_CHOICES[type]}
                  checked={types.includes(type)}
                  onChange={({ target }) =>
                    save.mutate(target.checked ? [...types, type] : types.filter((each) => each !== type))
                  }
                />
              ))}
            </div>
          );
        }}
      </QueryResult>
      <p className="muted">You get at most one email every five minutes, for all of the team&apos;s sites.</p>
      <ErrorMessage error={save.error} />
    </Panel>
  );
}
