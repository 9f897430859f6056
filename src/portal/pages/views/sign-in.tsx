import { CHANNEL_NAMES } from '../../../messaging/channels/channel-kinds.js';
import type { BotLinkDto } from '../../../sign-in/settings/sign-in-settings.dto.js';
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
      {portal.botSignIn && (
        <form method="post" action={link(`/sign-in/bot${toQueryString({ return: returnPath })}`)}>
          <button>{t('botSignIn.start')}</button>
        </form>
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

export function BotSignInForm({
  links,
  isPending,
  query,
}: {
  links: BotLinkDto[];
  isPending: boolean;
  query: string;
}) {
  const { t, link } = usePage();
  return (
    <form
      id="bot-sign-in"
      class="sheet"
      method="post"
      action={link(`/sign-in/bot/finish${query}`)}
      data-pending={String(isPending)}
    >
      <p>{t('botSignIn.scan')}</p>
      {links.map(({ channel, url, qrCode }) => (
        <p class="bot-link">
          <img src={qrCode} alt="" width={180} height={180} />
          <a class="button primary" href={url} target="_blank" rel="noreferrer">
            {t('signIn.withSite', { site: CHANNEL_NAMES[channel] })}
          </a>
        </p>
      ))}
      <button>{t('signIn.continue')}</button>
    </form>
  );
}
