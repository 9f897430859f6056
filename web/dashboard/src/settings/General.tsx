import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, ifMatch, T, urlOf } from '../api/client';
import { QUOTA_LABELS } from '../api/labels';
import { navigateTo, useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Table } from '../ui/Table';
import { Confirm } from '../ui/dialogs';
import { number } from '../ui/format';
import { SaveForm, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';

const QUOTAS = Object.keys(QUOTA_LABELS) as Array<keyof typeof QUOTA_LABELS>;

export function General() {
  const { team, details, can } = useTeam();
  const params = { path: { team } };
  const usage = useQuery({
    queryKey: [team, 'usage'],
    queryFn: () => call(api.GET(`${T}/usage`, { params })),
  });
  const rename = useAction(({ text }: Values) =>
    call(api.PATCH(T, { params: { ...params, header: ifMatch(details) }, body: { name: text('name') } })),
  );

  return (
    <>
      {can('team:write') && (
        <Panel title="Name">
          <SaveForm action={rename}>
            <TextField
              label="Team name"
              name="name"
              defaultValue={details.name}
              hint={`In URLs and the API, this team stays "${details.slug}".`}
              required
            />
          </SaveForm>
        </Panel>
      )}
      {can('team:write') && <TwoFactorRequirement />}
      <Panel title="Usage">
        <QueryResult query={usage}>
          {(quotas) => (
            <Table
              label="Usage"
              rows={QUOTAS}
              keyOf={(quota) => quota}
              columns={[
                { heading: 'What', kind: 'main', cell: (quota) => QUOTA_LABELS[quota] },
                { heading: 'Used', kind: 'number', cell: (quota) => number(quotas[quota].used) },
                { heading: 'Limit', kind: 'number', cell: (quota) => number(quotas[quota].limit) },
              ]}
            />
          )}
        </QueryResult>
      </Panel>
      {can('team:own') && (
        <Panel title="Your data">
          <div className="setting">
            <p>
              All of the team's sites, items, history and figures in one JSON file, without tokens or keys.
            </p>
            <a className="button" href={urlOf(`${T}/export`, { team })} download>
              Export everything
            </a>
          </div>
        </Panel>
      )}
      <Panel title="Danger zone" isDanger>
        <div className="setting">
          <p>You are {details.role} here. After leaving, you need an invitation to return.</p>
          <Confirm
            label="Leave the team"
            question={`Leave ${details.name}?`}
            action={() => call(api.POST(`${T}/leave`, { params })).then(() => navigateTo('/'))}
          >
            <p>Your access ends at once.</p>
          </Confirm>
        </div>
        {can('team:own') && (
          <div className="setting">
            <p>Deleting the team deletes its sites, their history, its keys and its audit log, for good.</p>
            <Confirm
              label="Delete the team"
              question={`Delete ${details.name}?`}
              typed={details.slug}
              action={() => call(api.DELETE(T, { params })).then(() => navigateTo('/'))}
            >
              <p>This cannot be undone.</p>
            </Confirm>
          </div>
        )}
      </Panel>
    </>
  );
}

function TwoFactorRequirement() {
  const { team, details, user } = useTeam();
  const isRequired = details.requiresTwoFactor;
  const toggle = () =>
    call(api.PATCH(T, { params: { path: { team } }, body: { requiresTwoFactor: !isRequired } }));
  return (
    <Panel title="Two-factor authentication">
      <div className="setting">
        <p>{isRequired ? 'Every member must have it.' : 'Each member decides for themselves.'}</p>
        {user.twoFactorEnabled ? (
          <Confirm
            isMild
            label={isRequired ? 'Stop requiring it' : 'Require it'}
            question={isRequired ? 'Stop requiring it?' : 'Require it of every member?'}
            action={toggle}
          >
            <p>
              {isRequired
                ? 'Members without it can work in the team again.'
                : "Members without it, and their personal keys, can do nothing here until they set it up. The team's keys keep working."}
            </p>
          </Confirm>
        ) : (
          <Link href="/settings/security">To require it, set it up for yourself first</Link>
        )}
      </div>
    </Panel>
  );
}
