import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { BASE_PATH } from '../api/base-path';
import { api, call } from '../api/client';
import { navigateTo, queryClient, SESSION, useRequest } from '../api/queries';
import { useSession } from '../shell/session';
import { Toggle } from '../ui/filters';
import { Form, type Values } from '../ui/forms';
import { QueryResult } from '../ui/states';
import { AuthLayout } from './AuthLayout';
import { WithSso } from './Sso';
import { LogInForm, SignUpForm } from './forms';

const openTeam = (slug: string) => navigateTo(`/teams/${slug}`);

export function InvitationPage() {
  const body = { token: location.hash.slice(1) || 'missing' };
  const user = useSession().data?.user;
  const [way, setWay] = useState<'new' | 'known'>('new');
  const invitation = useQuery({
    queryKey: ['invitation', body],
    queryFn: () => call(api.POST('/api/v1/auth/preview-invitation', { body })),
    staleTime: Infinity,
  });
  const join = () =>
    call(api.POST('/api/v1/account/accept-invitation', { body })).then(({ slug }) => openTeam(slug));
  const joining = useRequest<unknown, Values>({ mutationFn: join });
  const switching = useRequest<unknown, Values>({
    mutationFn: () =>
      call(api.POST('/api/v1/auth/logout')).then(() => queryClient.resetQueries({ queryKey: SESSION })),
  });

  return (
    <AuthLayout
      title={invitation.data ? `Join ${invitation.data.teamName}` : 'Invitation'}
      footer={<a href={`${BASE_PATH}/`}>Not now</a>}
    >
      <QueryResult query={invitation}>
        {({ email, role }) => (
          <>
            <p className="muted">
              {email} is invited as {role}.
            </p>
            {user?.email === email && <Form action={joining} submit="Accept the invitation" />}
            {user && user.email !== email && (
              <Form action={switching} submit="Log out to go on">
                <p>You are logged in as {user.email}.</p>
              </Form>
            )}
            {!user && (
              <WithSso next={`/invitation#${body.token}`}>
                <Toggle
                  label="Account"
                  value={way}
                  choices={{ new: 'I am new here', known: 'I have an account' }}
                  onChange={setWay}
                />
                {way === 'new' ? (
                  <SignUpForm email={email} invitation={body.token} onSignedUp={openTeam} />
                ) : (
                  <LogInForm email={email} onSignedIn={join} />
                )}
              </WithSso>
            )}
          </>
        )}
      </QueryResult>
    </AuthLayout>
  );
}
