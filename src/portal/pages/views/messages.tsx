import { CHANNEL_NAMES, type ChannelKind, isChat } from '../../../messaging/channels/channel-kinds.js';
import type { TopicChoiceDto } from '../../../messaging/topics/topic.dto.js';
import type { Translator } from '../../../platform/i18n/translator.js';
import type { PreferencesDto } from '../../messaging/public-messaging.dto.js';
import { usePage, useTranslator } from '../layout/page-context.js';
import { Field, Honeypot } from './parts.js';

export function channelName(t: Translator, kind: ChannelKind): string {
  if (kind === 'web-push') return t('messages.browser');
  if (kind === 'fcm' || kind === 'apns') return t('messages.app');
  return kind === 'mail' ? t('messages.email') : CHANNEL_NAMES[kind];
}

export interface MessageOffer {
  preferences: PreferencesDto;
  heroImageUrl: string | null;
  /** Of this page, for a phone. */
  qrCode: string;
  isSaved: boolean;
}

export function MessageChoices({ preferences, heroImageUrl, qrCode, isSaved }: MessageOffer) {
  const { t, link, portal, person } = usePage();
  const { channels, devices, topics, public_key } = preferences;
  const linked = channels.filter((kind) => isChat(kind) || kind === 'sms');
  return (
    <>
      {heroImageUrl && <img class="hero" src={heroImageUrl} alt="" />}
      <h2>{t('messages.title')}</h2>
      <div class="sheet">
        <p class="muted">{t('messages.intro', { name: portal.name })}</p>
        {public_key && <PushForm publicKey={public_key} />}
        {linked.length > 0 && (
          <form class="actions" method="post" action={link('/subscribe/link')}>
            {linked.map((kind) => (
              <button name="channel" value={kind}>
                {t('messages.by', { channel: channelName(t, kind) })}
              </button>
            ))}
          </form>
        )}
        {channels.includes('mail') && (
          <form class="stack" method="post" action={link('/subscribe/link')}>
            <Field label={t('common.email')}>
              <input type="email" name="email" value={person?.email ?? ''} autocomplete="email" required />
            </Field>
            <Honeypot />
            <button name="channel" value="mail">
              {t('messages.by', { channel: t('messages.email') })}
            </button>
          </form>
        )}
        <details>
          <summary>{t('messages.onPhone')}</summary>
          <img class="qr-code" src={qrCode} alt={t('messages.qrCode')} />
        </details>
      </div>
      {devices.length > 0 && (
        <>
          <h2>{t('messages.devices')}</h2>
          <ul class="sheet rows">
            {devices.map(({ id, channel, label }) => (
              <li data-device={id}>
                <span>
                  <span class="tag">{channelName(t, channel)}</span> <bdi>{label}</bdi>
                </span>
                <form method="post" action={link(`/subscribe/devices/${id}/stop`)}>
                  <button>{t('unsubscribe.button')}</button>
                </form>
              </li>
            ))}
          </ul>
        </>
      )}
      {topics.length > 0 && (
        <>
          <h2 id="topics">{t('messages.topics')}</h2>
          <div class="sheet">
            <TopicsForm topics={topics} action={link('/subscribe/topics')} isSaved={isSaved} />
          </div>
        </>
      )}
      <h2>{t('messages.weekly')}</h2>
    </>
  );
}

/** Only a script can subscribe a browser, so it is the script that shows the form. */
function PushForm({ publicKey }: { publicKey: string }) {
  const { t, link } = usePage();
  return (
    <form
      id="push"
      method="post"
      action={link('/subscribe/push')}
      data-key={publicKey}
      data-worker={link('/push-worker.js')}
    >
      <button class="primary" hidden>
        {t('messages.push')}
      </button>
      {(['On', 'Denied', 'Unsupported'] as const).map((state) => (
        <p class="muted" role="status" id={`push${state}`} hidden>
          {t(`messages.push${state}`)}
        </p>
      ))}
    </form>
  );
}

export function TopicsForm({
  topics,
  action,
  isSaved,
}: {
  topics: TopicChoiceDto[];
  action?: string;
  isSaved: boolean;
}) {
  const t = useTranslator();
  return (
    <form class="stack" method="post" action={action}>
      {topics.map(({ key, title, description, required, subscribed }) => (
        <label>
          <input type="checkbox" name="topic" value={key} checked={subscribed} disabled={required} />{' '}
          <bdi>{title}</bdi>
          {required && <small class="muted"> ({t('messages.required')})</small>}
          {description && (
            <small class="excerpt" dir="auto">
              {description}
            </small>
          )}
        </label>
      ))}
      <button class="primary">{t('common.save')}</button>
      {isSaved && <p role="status">{t('messages.saved')}</p>}
    </form>
  );
}

export function DeviceLink({ channel, url, qrCode }: { channel: ChannelKind; url: string; qrCode: string }) {
  const t = useTranslator();
  return (
    <div class="sheet">
      <p>
        <a class="button primary" href={url}>
          {t('messages.openApp', { channel: channelName(t, channel) })}
        </a>
      </p>
      <p class="muted">{t('messages.scan')}</p>
      <img class="qr-code" src={qrCode} alt={t('messages.qrCode')} />
    </div>
  );
}
