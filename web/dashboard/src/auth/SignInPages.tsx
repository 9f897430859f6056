import { Link } from 'wouter';
import { navigateTo } from '../api/queries';
import { useSession } from '../shell/session';
import { Notice } from '../ui/states';
import { AuthLayout } from './AuthLayout';
import { CodeForm, LogInForm, SignUpForm } from './forms';

/** Redirects only to a page of the dashboard, so that a crafted sign-in link cannot lead to another site. */
function continueToApp(): Promise<never> {
  const next = new URLSearchParams(location.search).get('next') ?? '';
  return navigateTo(next.startsWith('/teams/') ? next : '/');
}

const BACK = <Link href="/login">Back to logging in</Link>;

export function LogInPage() {
  const footer = (
    <>
      <Link href="/reset">Forgot your password?</Link>
      {useSession().data?.signupOpen && <Link href="/signup">Create an account</Link>}
    </>
  );
  return (
    <AuthLayout title="Log in" footer={footer}>
      <LogInForm onSignedIn={continueToApp} />
    </AuthLayout>
  );
}

export function SignUpPage() {
  return (
    <AuthLayout title="Create your account" footer={BACK}>
      {useSession().data?.signupOpen ? (
        <SignUpForm onSignedUp={(team) => navigateTo(`/teams/${team}`)} />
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
      <CodeForm setsPassword onSignedIn={continueToApp} />
    </AuthLayout>
  );
}
