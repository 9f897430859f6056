import { useSyncExternalStore } from 'react';
import { Icon } from './Icon';

interface Toast {
  text: string;
  isError?: boolean;
  action?: { label: string; run: () => void };
}

const SHOWN_MS = 8_000;
const MAX_SHOWN = 3;

let toasts: Array<Toast & { id: number }> = [];
let lastId = 0;
const listeners = new Set<() => void>();

function setToasts(next: typeof toasts): void {
  toasts = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const dismiss = (id: number) => setToasts(toasts.filter((toast) => toast.id !== id));

/** An error stays until it is dismissed, because it means that an edit was lost. */
export function showToast(toast: Toast): void {
  const id = ++lastId;
  setToasts([...toasts, { ...toast, id }].slice(-MAX_SHOWN));
  if (!toast.isError) setTimeout(() => dismiss(id), SHOWN_MS);
}

export function Toasts() {
  const shown = useSyncExternalStore(subscribe, () => toasts);
  return (
    <div className="toasts" aria-live="polite">
      {shown.map(({ id, text, isError, action }) => (
        <div key={id} className={isError ? 'toast bad' : 'toast'} role={isError ? 'alert' : undefined}>
          <span>{text}</span>
          {action && <button onClick={() => (dismiss(id), action.run())}>{action.label}</button>}
          <button className="quiet" aria-label="Dismiss" onClick={() => dismiss(id)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
