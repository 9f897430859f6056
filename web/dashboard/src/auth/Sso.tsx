import type { ReactNode } from 'react';
import { BASE_PATH } from '../api/base-path';
import { api, call } from '../api/client';
import { useRequest } from '../api/queries';
import { useSession } from '../shell/session';
import { Form, type Values } from '../ui/forms';
import { Notice } from '../ui/states';
import { TwoFactorField } from './fields';

const SSO_ERRORS: Record<string, string> = {
  sso_expired: 'The sign-in took too long, or was started in another browser. Try again.',
  sso_email_unverified:
    "Your provider has sent no verified email address, so Copper cannot tell which account is yours. If it marks no address as verified, ask this server's operator to set COPPER_OIDC_TRUST_EMAILS.",
  sso_domain_refused: 'Addresses of your domain may not log in here.',
  sso_personal_account:
    'This is a personal Google account that was registered with an address outside Gmail, so Google cannot confirm that the address is still yours. Choose the Google account that your organization manages.',
  sso_organization_refused:
    "Your Google Workspace organization may not log in here. Ask this server's operator to allow its primary domain.",
  sso_linked_to_another:
    "The account with your address is linked to another user of the provider. Ask this server's operator to unlink it.",
  invitation_required: "This server makes accounts only by invitation. Ask a team's admin for one.",
  rate_limited: 'There have been too many attempts from your network. Try again in a few minutes.',
};

/** Puts the provider's button above the other ways to log in, or in their place if the operator requires it. */
export function WithSso({ next, children }: { next?: string; children: ReactNode }) {
  const { ssoProvider, ssoRequired } = useSession().data ?? {};
  const query = new URLSearchParams(location.search);
  const error = query.get('error');
  if (!ssoProvider) return children;
  return (
    <>
      {error && (
        <Notice tone="bad">
          {Object.hasOwn(SSO_ERRORS, error)
            ? SSO_ERRORS[error]
            : "The sign-in failed. Try again, or ask this server's operator, whose log has the cause."}
        </Notice>
      )}
      <a
        className={ssoRequired ? 'button primary' : 'button'}
        href={`${BASE_PATH}/sso?next=${encodeURIComponent(next ?? query.get('next') ?? '')}`}
      >
        Continue with {ssoProvider}
      </a>
      {!ssoRequired && children}
    </>
  );
}

/** The provider has vouched for an account that also has two-factor authentication. */
export function SsoSecondStep({
  ticket,
  onSignedIn,
}: {
  ticket: string;
  onSignedIn: () => Promise<unknown>;
}) {
  const logIn = useRequest({
    mutationFn: ({ text }: Values) =>
      call(
        api.POST('/api/v1/auth/sso-login', { body: { ticket, twoFactorCode: text('twoFactorCode') } }),
      ).then(onSignedIn),
  });
  return (
    <Form action={logIn} submit="Log in" also={<a href={`${BASE_PATH}/login`}>Start again</a>}>
      <TwoFactorField />
    </Form>
  );
}
