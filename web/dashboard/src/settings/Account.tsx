import { api, call, type Schemas } from '../api/client';
import { navigateTo, useAction } from '../api/queries';
import { CurrentPasswordField, NewPasswordField } from '../auth/fields';
import { applyTheme, loadPreference } from '../shell/preferences';
import { useAsksPassword, useSession } from '../shell/session';
import { useTeam } from '../shell/team';
import { Confirm } from '../ui/dialogs';
import { Form, SaveForm, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Notice } from '../ui/states';
import { Alerts } from './Alerts';
import { VerifyEmail } from './VerifyEmail';

type User = Schemas['UserDto'];

export function Account() {
  const { user, can } = useTeam();
  const ssoRequired = useSession().data?.ssoRequired;
  const save = useAction(async ({ text, isEdited }: Values) => {
    // An account has no version, which would catch a name that was changed in another tab.
    if (isEdited('name'))
      await call(api.PATCH('/api/v1/account', { body: { name: text('name').trim() || null } }));
  });
  const changePassword = useAction(({ text }: Values) =>
    call(
      api.POST('/api/v1/account/change-password', {
        body: { currentPassword: text('currentPassword') || undefined, newPassword: text('newPassword') },
      }),
    ),
  );
  return (
    <>
      {!user.emailVerified && (
        <Panel title="Verify your address">
          <VerifyEmail
            email={user.email}
            reason="Until you do, logging in with a mailed code ends this account's password and API keys, in case they are a stranger's."
          />
        </Panel>
      )}
      <Panel title="Profile">
        <SaveForm action={save}>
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
        </SaveForm>
      </Panel>
      {can('team:write') && <Alerts />}
      {!ssoRequired && (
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
      )}
      <Panel title="Danger zone" isDanger>
        <div className="setting">
          <p>Deleting your account also deletes the teams that have no other member.</p>
          <DeleteAccount user={user} />
        </div>
      </Panel>
    </>
  );
}

export function DeleteAccount({ user }: { user: User }) {
  const asksPassword = useAsksPassword();
  const remove = ({ text }: Values) =>
    call(
      api.DELETE('/api/v1/account', { body: { currentPassword: text('currentPassword') || undefined } }),
    ).then(() => navigateTo('/login'));
  return (
    <Confirm
      label="Delete my account"
      question="Delete your account?"
      typed={asksPassword ? undefined : user.email}
      action={remove}
    >
      <p>This cannot be undone.</p>
      {asksPassword && <CurrentPasswordField />}
    </Confirm>
  );
}
