// The service worker that shows Copper's pushes, and reports that they were delivered, shown and clicked. It knows no
// server, because each push names where its receipts go. So one copy on a site's own origin never needs configuring.

interface Push {
  title: string;
  body: string;
  url?: string;
  image?: string;
  icon?: string;
  badge?: string;
  tag: string;
  buttons?: Array<{ text: string; number: number; url?: string }>;
  receiptUrl?: string;
}

// The types of a worker's globals cannot be loaded beside those of a page, which the other scripts here need.
interface LastingEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface WorkerScope {
  registration: ServiceWorkerRegistration;
  clients: { openWindow(url: string): Promise<unknown> };
  addEventListener(
    type: 'push',
    listener: (event: LastingEvent & { data: { json(): unknown } | null }) => void,
  ): void;
  addEventListener(
    type: 'notificationclick',
    listener: (event: LastingEvent & { notification: Notification; action: string }) => void,
  ): void;
}

const worker = self as unknown as WorkerScope;

function report(
  { receiptUrl = '' }: Push,
  event: 'delivered' | 'shown' | 'clicked',
  button?: number,
): Promise<unknown> {
  return fetch(receiptUrl, { method: 'POST', body: JSON.stringify({ event, button }) }).catch(
    () => undefined,
  );
}

/** Having been shown implies having been delivered, so one request is enough. */
async function showPush(push: Push): Promise<unknown> {
  const { title, body, image, icon, badge, tag, buttons = [] } = push;
  const actions = buttons.map(({ text, number }) => ({ action: String(number), title: text }));
  const options = { body, image, icon, badge, tag, actions, data: push };
  return worker.registration.showNotification(title, options).then(
    () => report(push, 'shown'),
    () => report(push, 'delivered'),
  );
}

worker.addEventListener('push', (event) => {
  const push = event.data?.json() as Push | undefined;
  if (push?.receiptUrl) event.waitUntil(showPush(push));
});

worker.addEventListener('notificationclick', (event) => {
  const push = event.notification.data as Push | null;
  if (!push?.receiptUrl) return;
  const button = push.buttons?.find(({ number }) => String(number) === event.action);
  const url = button ? button.url : (push.url ?? '/');
  event.notification.close();
  event.waitUntil(
    Promise.all([report(push, 'clicked', button?.number), url && worker.clients.openWindow(url)]),
  );
});

export {};
