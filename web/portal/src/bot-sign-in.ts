// For the page that waits for a sign-in to be confirmed in a chat. It asks for the same page until that no longer waits,
// and then presses its button.

const INTERVAL_MS = 2_000;

async function check(): Promise<void> {
  const response = await fetch(location.href).catch(() => null);
  const isBusy = !response || response.status === 429 || response.status >= 500;
  if (isBusy || (await response.text()).includes('data-pending="true"'))
    setTimeout(() => void check(), INTERVAL_MS);
  else document.querySelector<HTMLFormElement>('#bot-sign-in')?.submit();
}

void check();

export {};
