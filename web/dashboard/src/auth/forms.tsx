import { useState, type ReactNode } from 'react';
import { api, ApiError, call } from '../api/client';
import { useRequest } from '../api/queries';
import { Form, TextField, type Values } from '../ui/forms';
import { Notice } from '../ui/states';
import { CodeField, CurrentPasswordField, EmailField, NewPasswordField, TwoFactorField } from './fields';

interface Props {
  /** An invitation decides the address. */
  email?: string;
  onSignedIn: () => Promise<unknown>;
}

/** The server says when an account has a second factor. The form then gets one more field, and is sent again. */
function useSecondStep<Result>(
  signIn: (values: Values, twoFactorCode: string | undefined) => Promise<Result>,
) {
  const [isAsked, setAsked] = useState(false);
  const action = useRequest({
    mutationFn: (values: Values) => signIn(values, values.text('twoFactorCode') || undefined),
    onError(error) {
      if (error instanceof ApiError && error.code === 'two_factor_required') setAsked(true);
    },
  });
  const isQuestion = action.error instanceof ApiError && action.error.code === 'two_factor_required';
  return { ...action, error: isQuestion ? null : action.error, field: isAsked && <TwoFactorField /> };
}

export function LogInForm({ email, onSignedIn }: Props) {
  const [usesCode, setUsesCode] = useState(false);
  const logIn = useSecondStep(({ text }, twoFactorCode) =>
    call(
      api.POST('/api/v1/auth/login', {
        body: { email: text('email'), password: text('password'), twoFactorCode },
      }),
    ).then(onSignedIn),
  );
  const switcher = (
    <button type="button" className="quiet" onClick={() => setUsesCode(!usesCode)}>
      {usesCode ? 'Use a password' : 'Email me a code'}
    </button>
  );
  if (usesCode) return <CodeForm email={email} onSignedIn={onSignedIn} also={switcher} />;
  return (
    <Form action={logIn} submit="Log in" also={switcher}>
      <EmailField fixed={email} />
      <CurrentPasswordField name="password" label="Password" />
      {logIn.field}
    </Form>
  );
}

export function CodeForm({
  email: fixed,
  onSignedIn,
  setsPassword,
  also,
}: Props & { setsPassword?: boolean; also?: ReactNode }) {
  const send = useRequest({
    mutationFn: ({ text }: Values) =>
      call(api.POST('/api/v1/auth/send-code', { body: { email: text('email') } })).then(() => text('email')),
  });
  const email = send.data ?? '';
  const redeem = useSecondStep(async ({ text }, twoFactorCode) => {
    const body = { email, code: text('code'), twoFactorCode };
    const { accessReset } = await call(
      setsPassword
        ? api.POST('/api/v1/auth/reset-password', { body: { ...body, password: text('password') } })
        : api.POST('/api/v1/auth/code-login', { body }),
    );
    if (!accessReset) await onSignedIn();
  });
  const continueToApp = useRequest<unknown, Values>({ mutationFn: onSignedIn });

  if (redeem.isSuccess) {
    return (
      <Form action={continueToApp} submit="Continue">
        <Notice tone="info">
          Your address is now verified. Anyone could have signed up with it, so its earlier password, sessions
          and secret keys have ended. Its teams' other members, webhooks, message channels, private portals
          and addresses for forms wait until you confirm them.
        </Notice>
      </Form>
    );
  }
  if (!send.isSuccess) {
    return (
      <Form action={send} submit="Send the code" also={also}>
        <EmailField fixed={fixed} />
      </Form>
    );
  }
  const again = (
    <button type="button" className="quiet" onClick={() => (send.reset(), redeem.reset())}>
      Send another
    </button>
  );
  return (
    <Form key="code" action={redeem} submit={setsPassword ? 'Set the password' : 'Log in'} also={again}>
      <CodeField email={email} />
      {setsPassword && <NewPasswordField label="New password" />}
      {redeem.field}
    </Form>
  );
}

export function SignUpForm({
  email,
  invitation,
  onSignedUp,
}: {
  email?: string;
  invitation?: string;
  onSignedUp: (team: string) => Promise<unknown>;
}) {
  const signUp = useRequest({
    async mutationFn({ text }: Values) {
      const names = { name: text('name').trim() || null, teamName: text('teamName').trim() || null };
      const { team } = await call(
        api.POST('/api/v1/auth/signup', {
          body: { email: text('email'), password: text('password'), ...names, invitation },
        }),
      );
      return onSignedUp(team.slug);
    },
  });
  return (
    <Form action={signUp} submit="Create account">
      <EmailField fixed={email} />
      <NewPasswordField />
      <TextField label="Your name" name="name" autoComplete="name" placeholder="Optional" />
      {!invitation && (
        <TextField label="Team name" name="teamName" autoComplete="organization" placeholder="Optional" />
      )}
    </Form>
  );
}
