import { useQuery } from '@tanstack/react-query';
import { api, call, T } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Checkbox } from '../ui/forms';
import { Panel } from '../ui/layout';
import { ErrorMessage, QueryResult } from '../ui/states';

export function Alerts() {
  const { team, details } = useTeam();
  const params = { path: { team } };
  const alerts = useQuery({
    queryKey: [team, 'alerts'],
    queryFn: () => call(api.GET(`${T}/alerts`, { params })),
  });
  const set = useAction((enabled: boolean) => call(api.PUT(`${T}/alerts`, { params, body: { enabled } })));
  return (
    <Panel title="Alerts">
      <QueryResult query={alerts}>
        {({ enabled }) => (
          <Checkbox
            label={`Mail me when a site of ${details.name} has failed three times in a row, when it recovers, and when a webhook is disabled`}
            checked={set.isPending ? set.variables : enabled}
            onChange={({ target }) => set.mutate(target.checked)}
          />
        )}
      </QueryResult>
      <ErrorMessage error={set.error} />
    </Panel>
  );
}
