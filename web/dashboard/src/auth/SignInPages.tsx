import { Link } from 'wouter';
import { leaveFor } from '../api/queries';
import { useSession } from '../shell/session';
import { Notice } from '../ui/states';
import { Doorway } from './Doorway';
import { CodeForm, LogInForm, SignUpForm } from './forms';

/** Redirects only to a page of the dashboard, so that a crafted sign-in link cannot lead to another site. */
function goOn(): Promise<never> {
  const next = new URLSearchParams(location.search).get('next') ?? '';
  return leaveFor(next.startsWith('/teams/') ? next : '/');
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
    <Doorway title="Log in" footer={footer}>
      <LogInForm onSignedIn={goOn} />
    </Doorway>
  );
}

export function SignUpPage() {
  return (
    <Doorway title="Create your account" footer={BACK}>
      {useSession().data?.signupOpen ? (
        <SignUpForm onSignedUp={(team) => leaveFor(`/teams/${team}`)} />
      ) : (
        <Notice tone="info">
          This server makes accounts only by invitation. Ask a team's admin for one.
        </Notice>
      )}
    </Doorway>
  );
}

export function ResetPage() {
  return (
    <Doorway title="Reset your password" footer={BACK}>
      <CodeForm setsPassword onSignedIn={goOn} />
    </Doorway>
  );
}
