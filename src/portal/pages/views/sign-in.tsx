import { toQueryString } from '../../core/query-string.js';
import { usePage } from '../layout/page-context.js';
import { Field, Honeypot } from './parts.js';

export function SignInForm({ returnPath }: { returnPath?: string }) {
  const { t, link, portal } = usePage();
  const siteUrl = URL.parse(portal.signInUrl ?? '');
  siteUrl?.searchParams.set('return_to', portal.url + (returnPath ?? ''));
  return (
    <>
      {siteUrl && (
        <a class="button primary" href={siteUrl.href}>
          {t('signIn.withSite', { site: siteUrl.hostname })}
        </a>
      )}
      {portal.emailSignIn && (
        <form class="sheet" method="post" action={link(`/sign-in${toQueryString({ return: returnPath })}`)}>
          <p class="muted">{t('signIn.intro')}</p>
          <Field label={t('common.email')}>
            <input type="email" name="email" autocomplete="email" required />
          </Field>
          <Honeypot />
          <button class="primary">{t('signIn.sendCode')}</button>
        </form>
      )}
    </>
  );
}

export function CodeForm({ email, returnPath }: { email: string; returnPath?: string }) {
  const { t, link } = usePage();
  return (
    <form class="sheet" method="post" action={link(`/sign-in/code${toQueryString({ return: returnPath })}`)}>
      <p>{t('signIn.checkMail')}</p>
      <input type="hidden" name="email" value={email} />
      <Field label={t('signIn.code')}>
        <input name="code" inputmode="numeric" autocomplete="one-time-code" maxlength={20} required />
      </Field>
      <button class="primary">{t('section.signIn')}</button>
    </form>
  );
}
