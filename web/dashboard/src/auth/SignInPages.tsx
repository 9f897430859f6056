import { Link } from 'wouter';
import { navigateTo } from '../api/queries';
import { useSession } from '../shell/session';
import { Notice } from '../ui/states';
import { AuthLayout } from './AuthLayout';
import { SsoSecondStep, WithSso } from './Sso';
import { CodeForm, LogInForm, SignUpForm } from './forms';

/** Redirects only to a page of the dashboard, so that a crafted sign-in link cannot lead to another site. */
function continueToApp(): Promise<never> {
  const next = new URLSearchParams(location.search).get('next') ?? '';
  return navigateTo(/^\/(?:teams\/|invitation#)/.test(next) ? next : '/');
}

const BACK = <Link href="/login">Back to logging in</Link>;

export function LogInPage() {
  const { signupOpen, ssoRequired } = useSession().data ?? {};
  const ticket = new URLSearchParams(location.hash.slice(1)).get('ticket');
  const footer = !ssoRequired && (
    <>
      <Link href="/reset">Forgot your password?</Link>
      {signupOpen && <Link href="/signup">Create an account</Link>}
    </>
  );
  return (
    <AuthLayout title="Log in" footer={footer}>
      {ticket ? (
        <SsoSecondStep ticket={ticket} onSignedIn={continueToApp} />
      ) : (
        <WithSso>
          <LogInForm onSignedIn={continueToApp} />
        </WithSso>
      )}
    </AuthLayout>
  );
}

export function SignUpPage() {
  return (
    <AuthLayout title="Create your account" footer={BACK}>
      {useSession().data?.signupOpen ? (
        <WithSso>
          <SignUpForm onSignedUp={(team) => navigateTo(`/teams/${team}`)} />
        </WithSso>
      ) : (
        <Notice tone="info">
          This server makes accounts only by invitation. Ask a team's admin for one.
        </Notice>
      )}
    </AuthLayout>
  );
}

export function ResetPage() {
  return (
    <AuthLayout title="Reset your password" footer={BACK}>
      <WithSso>
        <CodeForm setsPassword onSignedIn={continueToApp} />
      </WithSso>
    </AuthLayout>
  );
}
