// For a site's own page. It tells Copper how long each form that posts there took to fill in, solves the form's
// challenge if it has one, and makes it safe to press twice. The form also works without it.

import { randomId } from '../../shared/src/random-id';
import { ignoreSecondPresses } from '../../shared/src/second-press';

interface Challenge {
  challenge: string | null;
  bits: number;
}

/** Half of the time for which Copper accepts a solution. */
const FRESH_MS = 30 * 60_000;
const BATCH = 500;

const prefix = new URL('.', (document.currentScript as HTMLScriptElement).src).href;
/** Tells a second press on this page from someone else who sends the same. A page's own `fetch` carries no cookie. */
const sender = randomId();
const proofs = new WeakMap<HTMLFormElement, { startedAt: number; isDone: boolean; done: Promise<void> }>();

/** A field named `action` hides the form's property of that name. */
const actionOf = (form: HTMLFormElement) => new URL(form.getAttribute('action') ?? '', location.href).href;

const postsToCopper = (form: unknown): form is HTMLFormElement =>
  form instanceof HTMLFormElement && actionOf(form).startsWith(prefix);

function setField(form: HTMLFormElement, name: string, value: string): void {
  const field =
    form.querySelector<HTMLInputElement>(`input[name=${name}]`) ??
    form.appendChild(Object.assign(document.createElement('input'), { type: 'hidden', name }));
  field.value = value;
}

async function solve(form: HTMLFormElement): Promise<void> {
  const { challenge, bits } = (await (
    await fetch(`${actionOf(form).replace(/\/?(?:[?#].*)?$/, '')}/challenge`)
  ).json()) as Challenge;
  if (!challenge) return;
  const encoder = new TextEncoder();
  for (let start = 0; ; start += BATCH) {
    const hashes = await Promise.all(
      Array.from({ length: BATCH }, (_, index) =>
        crypto.subtle.digest('SHA-256', encoder.encode(`${challenge}.${start + index}`)),
      ),
    );
    const found = hashes.findIndex((hash) => Math.clz32(new DataView(hash).getUint32(0)) >= bits);
    if (found >= 0) return setField(form, '_proof', `${challenge}.${start + found}`);
  }
}

function proofOf(form: HTMLFormElement) {
  const known = proofs.get(form);
  if (known && Date.now() - known.startedAt < FRESH_MS) return known;
  // Without a solution the form is still sent, and lands in the spam list.
  const done = solve(form)
    .catch(() => undefined)
    .then(() => void (proof.isDone = true));
  const proof = { startedAt: Date.now(), isDone: false, done: done as Promise<void> };
  proofs.set(form, proof);
  return proof;
}

addEventListener('focusin', ({ target }) => {
  const { form } = target as HTMLInputElement;
  if (postsToCopper(form)) proofOf(form);
});

ignoreSecondPresses(window, (target) => {
  const control = target instanceof Element ? target.closest<HTMLButtonElement>('button, input') : null;
  return postsToCopper(control?.form) && ['submit', 'image'].includes(control.type);
});

const waiting = new WeakSet<HTMLFormElement>();

// It captures, so that a page's own handler, which may send the form with fetch, runs once the fields are set.
addEventListener(
  'submit',
  (event) => {
    const form = event.target;
    if (!postsToCopper(form)) return;
    const { isDone, done } = proofOf(form);
    if (isDone) {
      setField(form, '_elapsed', String(Math.round(performance.now())));
      setField(form, '_sender', sender);
      // A solution counts once.
      return void proofs.delete(form);
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    if (waiting.has(form)) return;
    waiting.add(form);
    void done.then(() => {
      waiting.delete(form);
      form.requestSubmit(event.submitter);
    });
  },
  true,
);
