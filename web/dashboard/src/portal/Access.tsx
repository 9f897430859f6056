import { useState } from 'react';
import { api, call, S, type Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { GRACE_HOURS, ShownOnce } from '../settings/ShownOnce';
import { useSitePath } from '../sites/queries';
import { Confirm } from '../ui/dialogs';
import { Checkbox, SaveForm, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { ErrorMessage } from '../ui/states';
import { useSavePortal, type PortalProps } from './portal';

type Portal = Schemas['PortalDto'];

export function Access(props: PortalProps) {
  const { portal } = props;
  const savePortal = useSavePortal(props);
  const save = useAction(({ text }: Values) =>
    savePortal({
      access: text('access') as Portal['access'],
      requiresSignIn: !!text('requiresSignIn'),
      emailSignIn: !!text('emailSignIn'),
      botSignIn: !!text('botSignIn'),
      signInUrl: text('signInUrl') || null,
      allowedEmailDomains: text('allowedEmailDomains')
        .split(/[\s,@]+/)
        .filter(Boolean),
    }),
  );
  return (
    <>
      <Panel title="Who can see the portal">
        <SaveForm action={save}>
          <SelectField
            label="Access"
            name="access"
            choices={{
              public: 'Public: anyone',
              identified: 'Private: your users, and the people whom you add',
            }}
            defaultValue={portal.access}
          />
          <Checkbox
            label="Voting, proposing and commenting need a sign-in"
            name="requiresSignIn"
            defaultChecked={portal.requiresSignIn}
          />
          <Checkbox
            label="Visitors may sign in with an emailed code"
            name="emailSignIn"
            defaultChecked={portal.emailSignIn}
          />
          <Checkbox
            label="Visitors may sign in through the site's Telegram or Max bot"
            name="botSignIn"
            defaultChecked={portal.botSignIn}
          />
          <TextField
            label="Email domains that a private portal admits"
            name="allowedEmailDomains"
            defaultValue={portal.allowedEmailDomains.join(', ')}
            hint="Separated by commas. Anyone with an address there may sign in."
          />
          <TextField
            label="Your site's sign-in page"
            name="signInUrl"
            type="url"
            defaultValue={portal.signInUrl ?? ''}
            hint="It gets return_to in its query, and sends the user back there with ?token= and a signed token."
          />
        </SaveForm>
      </Panel>
      <IdentitySecret {...props} />
    </>
  );
}

function IdentitySecret({ site, portal }: PortalProps) {
  const params = { path: useSitePath(site) };
  const [secret, setSecret] = useState<string>();
  const rotate = async (graceHours: number) =>
    setSecret((await call(api.POST(`${S}/portal/identity-secret`, { params, body: { graceHours } }))).secret);
  const create = useAction(() => rotate(0));
  const actions = portal.hasIdentitySecret ? (
    <>
      <Confirm
        isMild
        label="Rotate"
        question="Rotate the secret"
        action={({ text }) => rotate(Number(text('graceHours')))}
      >
        <SelectField
          label="The old secret stops working"
          name="graceHours"
          choices={GRACE_HOURS}
          defaultValue="24"
        />
      </Confirm>
      <Confirm
        label="Delete"
        question="Delete the secret?"
        action={() => call(api.DELETE(`${S}/portal/identity-secret`, { params }))}
      >
        <p>Your site&apos;s tokens stop working, and its users are signed out.</p>
      </Confirm>
    </>
  ) : (
    <button onClick={() => create.mutate()}>Make a secret</button>
  );
  return (
    <Panel title="Identity secret" actions={actions}>
      <p className="muted">
        With this secret your server signs a JWT (HS256) for each of its users, so that they need no second
        sign-in. Give the token to the widget as <code>data-copper-token</code>, or add it to a link to the
        portal as <code>?token=</code>.
      </p>
      <pre>
        {"jwt.sign({ sub: user.id, email: user.email, name: user.name }, secret, { expiresIn: '8h' })"}
      </pre>
      <ErrorMessage error={create.error} />
      {secret && <ShownOnce what="secret" value={secret} onClose={() => setSecret(undefined)} />}
    </Panel>
  );
}
