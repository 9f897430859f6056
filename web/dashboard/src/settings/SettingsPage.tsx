import { useTeam } from '../shell/team';
import { NotFound, Page, Tabs } from '../ui/layout';
import { Webhooks } from '../webhooks/Webhooks';
import { Account } from './Account';
import { ApiKeys } from './ApiKeys';
import { AuditLog } from './AuditLog';
import { General } from './General';
import { Members } from './Members';
import { Security } from './Security';
import { SETTINGS_TABS } from './tabs';

const VIEWS = {
  team: General,
  members: Members,
  keys: ApiKeys,
  webhooks: Webhooks,
  audit: AuditLog,
  account: Account,
  security: Security,
};

export function SettingsPage({ tab = 'team' }: { tab?: string }) {
  const { can } = useTeam();
  const tabs = SETTINGS_TABS.filter(({ needs }) => can(needs));
  const current = tabs.find(({ name }) => name === tab);
  if (!current) return <NotFound />;
  const View = VIEWS[current.name];
  return (
    <Page title="Settings">
      <Tabs label="Settings" tabs={tabs} current={tab} linkTo={(name) => `/settings/${name}`} />
      <View />
    </Page>
  );
}
