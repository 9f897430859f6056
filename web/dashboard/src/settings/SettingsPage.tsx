import { useTeam } from '../shell/team';
import { NotFound, Page, Tabs } from '../ui/layout';
import { Webhooks } from '../webhooks/Webhooks';
import { Account } from './Account';
import { ApiKeys } from './ApiKeys';
import { AuditLog } from './AuditLog';
import { General } from './General';
import { Members } from './Members';

const TABS = [
  { name: 'team', label: 'Team', needs: 'team:read', View: General },
  { name: 'members', label: 'Members', needs: 'members:read', View: Members },
  { name: 'keys', label: 'API keys', needs: 'keys:manage', View: ApiKeys },
  { name: 'webhooks', label: 'Webhooks', needs: 'webhooks:write', View: Webhooks },
  { name: 'audit', label: 'Audit log', needs: 'audit:read', View: AuditLog },
  { name: 'account', label: 'Account', needs: 'team:read', View: Account },
] as const;

export function SettingsPage({ tab = 'team' }: { tab?: string }) {
  const { can } = useTeam();
  const tabs = TABS.filter(({ needs }) => can(needs));
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View) return <NotFound />;
  return (
    <Page title="Settings">
      <Tabs label="Settings" tabs={tabs} current={tab} linkTo={(name) => `/settings/${name}`} />
      <View />
    </Page>
  );
}
