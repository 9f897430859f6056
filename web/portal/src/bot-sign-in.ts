// For the page that waits for a sign-in to be confirmed in a chat. It asks for the same page until that no longer waits,
// and then presses its button.

const INTERVAL_MS = 2_000;

const formIn = (page: Document) => page.querySelector<HTMLFormElement>('#bot-sign-in');

async function isPending(): Promise<boolean> {
  const response = await fetch(location.href);
  if (response.status === 429 || response.status >= 500) return true;
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  return formIn(page)?.dataset.pending === 'true';
}

async function check(): Promise<void> {
  if (await isPending().catch(() => true)) setTimeout(() => void check(), INTERVAL_MS);
  else formIn(document)?.submit();
}

void check();

export {};
