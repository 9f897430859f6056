import { useMutation } from '@tanstack/react-query';
import { api, call, type Schemas } from '../api/client';
import { navigateTo, useAction } from '../api/queries';
import { CodeField, CurrentPasswordField, NewPasswordField } from '../auth/fields';
import { applyTheme, loadPreference } from '../shell/preferences';
import { useTeam } from '../shell/team';
import { Confirm } from '../ui/dialogs';
import { Form, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Notice } from '../ui/states';
import { Alerts } from './Alerts';

type User = Schemas['UserDto'];

export function Account() {
  const { user, can } = useTeam();
  const save = useAction(({ text }: Values) =>
    call(api.PATCH('/api/v1/account', { body: { name: text('name').trim() || null } })),
  );
  const changePassword = useAction(({ text }: Values) =>
    call(
      api.POST('/api/v1/account/change-password', {
        body: { currentPassword: text('currentPassword') || undefined, newPassword: text('newPassword') },
      }),
    ),
  );
  return (
    <>
      {!user.emailVerified && <VerifyEmail email={user.email} />}
      <Panel title="Profile">
        <Form action={save} submit="Save" onChange={save.reset}>
          <div className="pair">
            <TextField label="Name" name="name" defaultValue={user.name ?? ''} autoComplete="name" />
            <TextField label="Email" name="email" value={user.email} readOnly />
            <SelectField
              label="Theme"
              name="theme"
              choices={{ '': 'As the system', light: 'Light', dark: 'Dark' }}
              defaultValue={loadPreference('theme') ?? ''}
              onChange={({ target }) => applyTheme(target.value)}
            />
          </div>
          {save.isSuccess && <Notice tone="good">Saved.</Notice>}
        </Form>
      </Panel>
      {can('team:write') && <Alerts />}
      <Panel title="Password">
        <Form action={changePassword} submit={user.hasPassword ? 'Change the password' : 'Set a password'}>
          <div className="pair" key={changePassword.data?.version}>
            {user.hasPassword && <CurrentPasswordField />}
            <NewPasswordField name="newPassword" label="New password" />
          </div>
          {changePassword.isSuccess && (
            <Notice tone="good">The password is set, and your other sessions have ended.</Notice>
          )}
        </Form>
      </Panel>
      <Panel title="Danger zone" isDanger>
        <div className="setting">
          <p>Deleting your account also deletes the teams that have no other member.</p>
          <DeleteAccount user={user} />
        </div>
      </Panel>
    </>
  );
}

function VerifyEmail({ email }: { email: string }) {
  const send = useMutation<unknown, Error, Values>({
    mutationFn: () => call(api.POST('/api/v1/auth/send-code', { body: { email } })),
  });
  const verify = useAction(({ text }: Values) =>
    call(api.POST('/api/v1/account/verify-email', { body: { code: text('code') } })),
  );
  const again = (
    <button type="button" className="quiet" onClick={() => (send.reset(), verify.reset())}>
      Send another
    </button>
  );
  return (
    <Panel title="Verify your address">
      {send.isSuccess ? (
        <Form action={verify} submit="Verify" also={again}>
          <CodeField email={email} />
        </Form>
      ) : (
        <Form action={send} submit="Send me a code">
          <p>
            Until you do, logging in with a mailed code ends this account's password and API keys, in case
            they are a stranger's.
          </p>
        </Form>
      )}
    </Panel>
  );
}

export function DeleteAccount({ user }: { user: User }) {
  const remove = ({ text }: Values) =>
    call(
      api.DELETE('/api/v1/account', { body: { currentPassword: text('currentPassword') || undefined } }),
    ).then(() => navigateTo('/login'));
  return (
    <Confirm
      label="Delete my account"
      question="Delete your account?"
      typed={user.hasPassword ? undefined : user.email}
      action={remove}
    >
      <p>This cannot be undone.</p>
      {user.hasPassword && <CurrentPasswordField />}
    </Confirm>
  );
}
