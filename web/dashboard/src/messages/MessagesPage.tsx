import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { OneSitePage } from '../sites/OneSitePage';
import { NotFound, Tabs } from '../ui/layout';
import { ChannelNotices } from './ChannelNotices';
import { Channels } from './Channels';
import { Composer } from './Composer';
import { MessageSubscribers } from './MessageSubscribers';
import { MessagesOverview } from './MessagesOverview';
import { MessagingSettings } from './MessagingSettings';
import { Schedules } from './Schedules';
import { Sequences } from './Sequences';
import { SiteSignIn } from './SiteSignIn';
import { Templates } from './Templates';
import { Topics } from './Topics';

const TABS = [
  { name: 'overview', label: 'Overview', View: MessagesOverview },
  { name: 'new', label: 'New message', needs: 'messages:write', View: Composer },
  { name: 'automation', label: 'Automation', View: Automation },
  { name: 'templates', label: 'Templates', View: Templates },
  { name: 'topics', label: 'Topics', View: Topics },
  { name: 'subscribers', label: 'Subscribers', needs: 'people:read', View: MessageSubscribers },
  { name: 'channels', label: 'Channels', View: Channels },
  { name: 'sign-in', label: 'Sign-in', needs: 'sign-in:write', View: SiteSignIn },
  { name: 'options', label: 'Options', needs: 'channels:write', View: MessagingSettings },
] as const;

export function MessagesPage({ tab = 'overview' }: { tab?: string }) {
  const { can } = useTeam();
  const tabs = TABS.filter((each) => !('needs' in each) || can(each.needs));
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View || !can('messages:read')) return <NotFound />;
  return (
    <OneSitePage title="Messages" feature="messages">
      {(site) => (
        <>
          <Tabs
            label="Messages"
            tabs={tabs}
            current={tab}
            linkTo={(name) => `/messages/${name}?site=${site.slug}`}
          />
          {tab !== 'channels' && <ChannelNotices site={site} />}
          <View site={site} />
        </>
      )}
    </OneSitePage>
  );
}

function Automation({ site }: { site: Site }) {
  return (
    <>
      <Sequences site={site} />
      <Schedules site={site} />
    </>
  );
}
