import { api, call, type Schemas, T } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useSession } from '../shell/session';
import { useTeam } from '../shell/team';
import { Confirm } from '../ui/dialogs';
import { Form, Options, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Badge, Time } from '../ui/badges';
import { Empty, ErrorMessage, PagedResult, Notice } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { capitalized } from '../ui/format';

type Member = Schemas['MemberDto'];
type Role = Member['role'];

function useGivableRoles() {
  const roles = ['viewer', 'editor', 'admin', ...(useTeam().can('team:own') ? ['owner'] : [])];
  return roles.map((role) => [role, capitalized(role)] as const);
}

export function Members() {
  const { team, user, can } = useTeam();
  const roles = useGivableRoles();
  const members = usePaged([team, 'members'], (cursor) =>
    call(api.GET(`${T}/members`, { params: { path: { team }, query: { cursor } } })),
  );
  const changeRole = useAction(({ id, role }: Pick<Member, 'id' | 'role'>) =>
    call(api.PATCH(`${T}/members/{id}`, { params: { path: { team, id } }, body: { role } })),
  );
  const confirm = useAction((id: string) =>
    call(api.POST(`${T}/members/{id}/confirm`, { params: { path: { team, id } } })),
  );
  const mayManage = (member: Member) => can('members:write') && (member.role !== 'owner' || can('team:own'));

  const roleCell = (member: Member) =>
    mayManage(member) ? (
      <select
        aria-label={`Role of ${member.email}`}
        value={member.role}
        onChange={({ target }) => changeRole.mutate({ id: member.id, role: target.value as Role })}
      >
        <Options choices={roles} />
      </select>
    ) : (
      capitalized(member.role)
    );
  const removeCell = (member: Member) =>
    mayManage(member) &&
    member.id !== user.id && (
      <Confirm
        label="Remove"
        question={`Remove ${member.email}?`}
        action={() => call(api.DELETE(`${T}/members/{id}`, { params: { path: { team, id: member.id } } }))}
      >
        <p>Their access ends at once. Keys that they made for the team keep working until you rotate them.</p>
      </Confirm>
    );
  return (
    <>
      <Panel title="Members">
        <ErrorMessage error={changeRole.error ?? confirm.error} />
        {members.data?.some(({ suspended }) => suspended) && (
          <Notice tone="warn">
            An account here was in use before its address was verified, perhaps by someone else. Suspended
            members have no access until an owner confirms them.
          </Notice>
        )}
        <PagedResult query={members} empty={null}>
          {(rows) => (
            <Table
              label="Members"
              rows={rows}
              keyOf={byId}
              columns={[
                {
                  heading: 'Member',
                  kind: 'main',
                  cell: ({ name, email, emailVerified, twoFactorEnabled, suspended, id }) => (
                    <>
                      {name ?? email} {!emailVerified && <Badge>Unverified</Badge>}
                      {suspended && <Badge tone="warn">Suspended</Badge>}
                      {twoFactorEnabled && <Badge tone="good">Two-factor</Badge>}
                      {name && <small>{email}</small>}
                      {suspended && can('team:own') && (
                        <small>
                          <button onClick={() => confirm.mutate(id)}>Confirm</button>
                        </small>
                      )}
                    </>
                  ),
                },
                { heading: 'Role', cell: roleCell },
                { heading: 'Joined', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
                can('members:write') && { heading: 'Remove', kind: 'actions', cell: removeCell },
              ]}
            />
          )}
        </PagedResult>
      </Panel>
      {can('members:write') && <Invitations />}
    </>
  );
}

function Invitations() {
  const { team } = useTeam();
  const roles = useGivableRoles();
  const sendsMail = useSession().data?.sendsMail;
  const invitations = usePaged([team, 'invitations'], (cursor) =>
    call(api.GET(`${T}/invitations`, { params: { path: { team }, query: { cursor } } })),
  );
  const invite = useAction(({ text }: Values) =>
    call(
      api.POST(`${T}/invitations`, {
        params: { path: { team } },
        body: { email: text('email'), role: text('role') as Role },
      }),
    ),
  );
  const withdraw = (id: string) =>
    call(api.DELETE(`${T}/invitations/{id}`, { params: { path: { team, id } } }));

  return (
    <Panel title="Invitations">
      <Form action={invite} submit="Send the invitation">
        <div className="pair">
          <TextField
            key={invite.data?.id}
            label="Email"
            name="email"
            type="email"
            autoComplete="off"
            required
          />
          <SelectField
            label="Role"
            name="role"
            choices={roles}
            defaultValue="editor"
            hint="Viewers read. Editors also plan and sync. Admins also manage sites, keys and members."
          />
        </div>
        {invite.data && (
          <Notice tone="good">
            {sendsMail
              ? `An invitation is on its way to ${invite.data.email}.`
              : "This server sends no mail, so the invitation's link is in its log."}
          </Notice>
        )}
      </Form>

      <PagedResult
        query={invitations}
        empty={<Empty title="No open invitations">Enter an address above to invite someone.</Empty>}
      >
        {(rows) => (
          <Table
            label="Invitations"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'Invited', kind: 'main', cell: ({ email }) => email },
              { heading: 'Role', cell: ({ role }) => capitalized(role) },
              { heading: 'Expires', isMinor: true, cell: ({ expiresAt }) => <Time at={expiresAt} /> },
              {
                heading: 'Withdraw',
                kind: 'actions',
                cell: ({ id, email }) => (
                  <Confirm label="Withdraw" question="Withdraw this invitation?" action={() => withdraw(id)}>
                    <p>The link that {email} was sent stops working.</p>
                  </Confirm>
                ),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
