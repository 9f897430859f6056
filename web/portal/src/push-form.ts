// For the portal's subscribe page. It shows the button that subscribes this browser, or says why there is none.

import {
  dueForRenewal,
  forgetPush,
  isPushSupported,
  ownTimeZone,
  type RememberedPush,
  rememberedPush,
  rememberPush,
  subscribeBrowser,
} from './push';

const show = (state: 'On' | 'Denied' | 'Unsupported') =>
  document.getElementById(`push${state}`)?.removeAttribute('hidden');

function start(form: HTMLFormElement): void {
  const setup = { publicKey: form.dataset.key ?? '', workerUrl: form.dataset.worker ?? '' };

  async function send(earlier?: RememberedPush): Promise<boolean> {
    const subscription = await subscribeBrowser(setup);
    if (!subscription) return false;
    const renews = earlier && { renewsEndpoint: earlier.endpoint, renewsAuth: earlier.auth };
    const body = new URLSearchParams({
      endpoint: subscription.endpoint,
      ...subscription.keys,
      time_zone: ownTimeZone(),
      ...renews,
    });
    const response = await fetch(form.action, { method: 'POST', body });
    if (response.status === 404) forgetPush(setup);
    if (!response.ok) throw new Error(`Copper answered ${response.status}.`);
    rememberPush(setup, await response.text(), subscription);
    return true;
  }

  if (!isPushSupported()) return show('Unsupported');
  if (Notification.permission === 'denied') return show('Denied');
  const earlier = dueForRenewal(setup);
  if (earlier) send(earlier).catch(() => undefined);
  const isListed = document.querySelector(`[data-device="${rememberedPush(setup)?.id}"]`);
  if (isListed && Notification.permission === 'granted') return show('On');
  form.querySelector('button')?.removeAttribute('hidden');
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    send().then(
      (isOn) => (isOn ? location.reload() : show('Denied')),
      () => show('Unsupported'),
    );
  });
}

const pushForm = document.querySelector<HTMLFormElement>('form#push');
if (pushForm) start(pushForm);
