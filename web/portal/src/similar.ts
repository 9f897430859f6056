// For the page that proposes an idea. It shows similar ideas while the title is typed, by asking for the same page with
// that title, and taking over its list.

const DELAY_MS = 300;

const input = document.querySelector<HTMLInputElement>('input[name=title]');
let timer: number | undefined;
let request = new AbortController();

async function showSimilar(title: string): Promise<void> {
  request.abort();
  request = new AbortController();
  const response = await fetch(`?q=${encodeURIComponent(title)}`, { signal: request.signal });
  const found = new DOMParser().parseFromString(await response.text(), 'text/html').getElementById('similar');
  if (found) document.getElementById('similar')?.replaceChildren(...found.children);
}

input?.addEventListener('input', () => {
  clearTimeout(timer);
  // The list is only a help, so a failure leaves it as it is.
  timer = setTimeout(() => void showSimilar(input.value).catch(() => undefined), DELAY_MS);
});
