import type { Api, Schemas } from './api';
import type { Context } from './context';
import { actionHandler, backButton, empty, h, link } from './dom';
import { field, form, honeypot } from './form';
import { t } from './messages';
import type { PanelNavigation, Tab, View } from './panel';
import {
  dueForRenewal,
  hasRememberedPush,
  isPushSupported,
  ownTimeZone,
  type PushSetup,
  type RememberedPush,
  rememberedPush,
  rememberPush,
  subscribeBrowser,
} from './push';

type Preferences = Schemas['PreferencesDto'];

const NAMES = { telegram: 'Telegram', max: 'Max', sms: 'SMS' };

function nameOf(kind: Preferences['channels'][number]): string {
  if (kind === 'fcm' || kind === 'apns') return t('messages.app');
  return kind === 'mail' ? t('messages.email') : kind === 'web-push' ? t('messages.browser') : NAMES[kind];
}

async function sendPush(api: Api, setup: PushSetup, earlier?: RememberedPush): Promise<void> {
  const subscription = await subscribeBrowser(setup);
  if (!subscription) throw new Error(t('messages.pushDenied'));
  const renews = earlier && { endpoint: earlier.endpoint, auth: earlier.auth };
  const { id } = await api.post<Schemas['PublicDeviceDto']>('/push/subscriptions', {
    subscription,
    renews,
    time_zone: ownTimeZone(),
  });
  rememberPush(setup, id, subscription, api.options.siteUser ?? undefined);
}

/** The tab on which people choose where they get messages, and which. */
export function subscribeTab(context: Context): Tab {
  const { api, project } = context;
  const workerUrl = api.options.pushWorker;
  if (workerUrl && hasRememberedPush())
    api
      .getShared<Schemas['PushKeyDto']>('/push/key')
      .then(async ({ public_key }) => {
        const setup = { publicKey: public_key, workerUrl };
        const earlier = dueForRenewal(setup);
        if (earlier) await sendPush(api, setup, earlier);
      })
      .catch(() => undefined);

  const show: View = async (navigation) => {
    const { channels, devices, topics, public_key } = await api.get<Preferences>('/preferences');
    const list = h('div', { class: 'choices' });
    const button = (label: string, action: () => Promise<unknown>, tone = '') =>
      h('button', { class: tone, click: actionHandler(() => list, action) }, label);
    const reload = () => navigation.go(show);

    function pushChoice(publicKey: string): Node {
      // A service worker must come from the page's own origin. Without one, the portal's page subscribes the browser.
      if (!workerUrl) return link(`${project.url}/subscribe`, t('messages.push'));
      if (!isPushSupported()) return h('p', {}, t('messages.pushUnsupported'));
      const setup = { publicKey, workerUrl };
      if (devices.some(({ id }) => id === rememberedPush(setup)?.id)) return h('p', {}, t('messages.pushOn'));
      return button(t('messages.push'), () => sendPush(api, setup).then(reload), 'primary');
    }

    list.append(
      h('p', {}, t('messages.intro', { name: project.name })),
      ...(public_key ? [pushChoice(public_key)] : []),
      ...channels.flatMap((channel) =>
        channel === 'mail' || channel in NAMES
          ? button(t('messages.by', { channel: nameOf(channel) }), () =>
              Promise.resolve(navigation.go(channel === 'mail' ? askByMail : showLink(channel))),
            )
          : [],
      ),
      ...(devices.length > 0 ? [h('h3', {}, t('messages.devices'))] : []),
      ...devices.map(({ id, channel, label }) =>
        h(
          'p',
          { class: 'device' },
          [nameOf(channel), label].filter(Boolean).join(': '),
          button(t('unsubscribe.button'), () => api.delete(`/devices/${id}`).then(reload)),
        ),
      ),
      ...(topics.length > 0 ? [h('h3', {}, t('messages.topics'))] : []),
      ...topics.map((topic) => topicChoice(api, topic, () => list)),
    );
    return [list];
  };

  const back = ({ go }: PanelNavigation) => backButton(t('common.back'), () => go(show));

  const showLink =
    (channel: Preferences['channels'][number]): View =>
    async (navigation) => {
      const { url, qr_code } = await api.post<Schemas['PublicLinkDto']>('/device-links', { channel });
      const code = h('img', { class: 'qr-code', src: qr_code ?? '', alt: t('messages.qrCode') });
      return [
        back(navigation),
        h(
          'div',
          { class: 'choices' },
          link(url ?? '', t('messages.openApp', { channel: nameOf(channel) })),
          h('p', {}, t('messages.scan')),
          code,
        ),
      ];
    };

  const askByMail: View = (navigation) => {
    const email = h('input', { name: 'email', type: 'email', autocomplete: 'email', required: '' });
    return Promise.resolve([
      back(navigation),
      form(t('section.subscribe'), [field(t('common.email'), email), honeypot()], async (values) => {
        await api.post('/device-links', { ...values, channel: 'mail' });
        navigation.go((next) => Promise.resolve([back(next), empty(t('subscribe.checkMail'))]));
      }),
    ]);
  };

  return { label: t('section.subscribe'), show };
}

function topicChoice(
  api: Api,
  { key, title, description, required, subscribed }: Schemas['TopicChoiceDto'],
  place: () => Element,
): Node {
  let saved = subscribed;
  const box = h('input', { type: 'checkbox', checked: subscribed && '', disabled: required && '' });
  const save = async () => {
    const wanted = box.checked;
    await api
      .post('/preferences', { topics: { [key]: wanted } })
      .then(() => (saved = wanted))
      .finally(() => (box.checked = saved));
  };
  box.addEventListener('change', actionHandler(place, save));
  return h(
    'label',
    { class: 'topic' },
    box,
    h(
      'span',
      {},
      title,
      required && ` (${t('messages.required')})`,
      description && h('small', {}, description),
    ),
  );
}
