import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { BASE_PATH } from '../api/base-path';
import { api, call, type Schemas } from '../api/client';
import { useAction, useRequest } from '../api/queries';
import { AuthLayout } from '../auth/AuthLayout';
import { CurrentPasswordField, TwoFactorField } from '../auth/fields';
import { logOut, useAsksPassword } from '../shell/session';
import { CopyButton } from '../ui/CopyButton';
import { Badge } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { pluralize } from '../ui/format';
import { Form, type Values } from '../ui/forms';
import { Notice } from '../ui/states';
import { VerifyEmail } from './VerifyEmail';

type User = Schemas['UserDto'];

const TWO_FACTOR = '/api/v1/account/two-factor';

const codeIn = ({ text }: Values) => ({ body: { twoFactorCode: text('twoFactorCode') } });

export function TwoFactor({ user, onSaved }: { user: User; onSaved?: () => void }) {
  const [recoveryCodes, setRecoveryCodes] = useState<string[]>();
  const show = (reply: Schemas['RecoveryCodesDto']) => setRecoveryCodes(reply.recoveryCodes);
  if (recoveryCodes)
    return <RecoveryCodes codes={recoveryCodes} onSaved={onSaved ?? (() => setRecoveryCodes(undefined))} />;
  if (user.twoFactorEnabled) return <Enabled onCodes={show} />;
  if (!user.emailVerified)
    return (
      <VerifyEmail email={user.email} reason="Two-factor authentication needs a verified email address." />
    );
  return <Setup onCodes={show} />;
}

interface Props {
  onCodes: (reply: Schemas['RecoveryCodesDto']) => void;
}

function Setup({ onCodes }: Props) {
  const asksPassword = useAsksPassword();
  const start = useRequest({
    mutationFn: ({ text }: Values) =>
      call(
        api.POST(`${TWO_FACTOR}/setup`, { body: { currentPassword: text('currentPassword') || undefined } }),
      ),
  });
  const enable = useAction((values: Values) =>
    call(api.POST(`${TWO_FACTOR}/enable`, codeIn(values))).then(onCodes),
  );
  if (!start.data) {
    return (
      <Form action={start} submit="Set it up">
        <p>Logging in then also takes a code from an authenticator app on your phone, however you log in.</p>
        {asksPassword && (
          <div className="pair">
            <CurrentPasswordField />
          </div>
        )}
      </Form>
    );
  }
  return (
    <Form key="code" action={enable} submit="Turn it on">
      <p>Scan this with your authenticator app, or type in the key.</p>
      <img src={start.data.qrCode} alt="QR code for your authenticator app" width={180} height={180} />
      <div className="row">
        <code>{start.data.secret.replace(/.{4}(?!$)/g, '$& ')}</code>
        <CopyButton value={start.data.secret} />
      </div>
      <div className="pair">
        <TwoFactorField hint="The six digits that the app now shows. Your other sessions will end." />
      </div>
    </Form>
  );
}

function Enabled({ onCodes }: Props) {
  const state = useQuery({ queryKey: ['two-factor'], queryFn: () => call(api.GET(TWO_FACTOR)) }).data;
  return (
    <div className="setting">
      <p>
        <Badge tone="good">On</Badge>{' '}
        {state && `You have ${pluralize(state.recoveryCodesLeft, 'recovery code')} left.`}
      </p>
      <div className="row">
        <Confirm
          isMild
          label="New recovery codes"
          question="Replace your recovery codes?"
          action={(values) => call(api.POST(`${TWO_FACTOR}/recovery-codes`, codeIn(values))).then(onCodes)}
        >
          <p>The old ones stop working.</p>
          <TwoFactorField />
        </Confirm>
        <Confirm
          label="Turn off"
          question="Turn off two-factor authentication?"
          action={(values) => call(api.POST(`${TWO_FACTOR}/disable`, codeIn(values)))}
        >
          <p>Teams that require it are closed to you until you set it up again.</p>
          <TwoFactorField />
        </Confirm>
      </div>
    </div>
  );
}

function RecoveryCodes({ codes, onSaved }: { codes: string[]; onSaved: () => void }) {
  return (
    <>
      <Notice tone="warn">
        Save these recovery codes now. Each logs you in once if you lose your phone, and they are not shown
        again.
      </Notice>
      <pre>{codes.join('\n')}</pre>
      <div className="row">
        <CopyButton value={codes.join('\n')} isPrimary />
        <button onClick={onSaved}>I have saved them</button>
      </div>
    </>
  );
}

export function TwoFactorRequiredPage({
  team,
  user,
  teams,
}: {
  team: Schemas['TeamDto'];
  user: User;
  teams: Schemas['TeamDto'][];
}) {
  const other = teams.find(({ requiresTwoFactor }) => !requiresTwoFactor);
  const footer = (
    <>
      {other && <a href={`${BASE_PATH}/teams/${other.slug}`}>Go to {other.name}</a>}
      <a href={`${BASE_PATH}/login`} onClick={(event) => (event.preventDefault(), void logOut())}>
        Log out
      </a>
    </>
  );
  return (
    <AuthLayout title="Set up two-factor authentication" footer={footer}>
      <p className="muted">{team.name} requires it of every member.</p>
      <TwoFactor user={user} onSaved={() => location.reload()} />
    </AuthLayout>
  );
}
