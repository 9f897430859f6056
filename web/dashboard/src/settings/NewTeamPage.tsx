import { BASE_PATH } from '../api/base-path';
import { api, call } from '../api/client';
import { navigateTo, useAction } from '../api/queries';
import { AuthLayout } from '../auth/AuthLayout';
import { logOut, useSession } from '../shell/session';
import { Form, TextField, type Values } from '../ui/forms';
import { DeleteAccount } from './Account';

export function NewTeamPage() {
  const { teams = [], user } = useSession().data ?? {};
  const create = useAction(({ text }: Values) =>
    call(api.POST('/api/v1/teams', { body: { name: text('name') } })).then(({ slug }) =>
      navigateTo(`/teams/${slug}`),
    ),
  );
  // A user without a team cannot open the settings, so logging out and deleting the account are offered here.
  const waysOut = teams.length === 0 && user && (
    <div className="row">
      <button onClick={() => void logOut()}>Log out</button>
      <DeleteAccount user={user} />
    </div>
  );
  return (
    <AuthLayout title="Create a team" footer={teams.length > 0 && <a href={`${BASE_PATH}/`}>Cancel</a>}>
      <Form action={create} submit="Create the team">
        <TextField label="Team name" name="name" autoFocus required />
      </Form>
      {waysOut}
    </AuthLayout>
  );
}
