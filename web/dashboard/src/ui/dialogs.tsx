import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';
import { useAction } from '../api/queries';
import { Form, TextField, type Values } from './forms';
import { Icon } from './Icon';

/** The browser's own dialog, which traps the focus, closes on Escape and gives the focus back. */
export function Dialog({
  title,
  className,
  onClose,
  children,
}: {
  title: string;
  className?: string;
  onClose: () => void;
  children: ReactNode;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>('input, select')?.focus();
    return () => element?.close();
  }, [dialog]);

  return (
    <dialog
      ref={dialog}
      className={className}
      aria-labelledby={titleId}
      onCancel={({ target }) => target === dialog.current && onClose()}
    >
      <header>
        <h2 id={titleId}>{title}</h2>
        <button className="quiet" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </header>
      {children}
    </dialog>
  );
}

interface ConfirmProps {
  label: string;
  question: string;
  action: (values: Values) => Promise<unknown>;
  /** What must be typed, where the loss cannot be undone. */
  typed?: string;
  /** For a step that deserves a question, but destroys nothing. */
  isMild?: boolean;
  children: ReactNode;
}

/** A button that asks before it does something destructive. */
export function Confirm({ label, question, action, typed, isMild, children }: ConfirmProps) {
  const [isOpen, setOpen] = useState(false);
  const confirmed = useAction(
    async (values: Values) => {
      if (typed && values.text('confirmation').trim() !== typed) throw new Error(`Type ${typed} to go on.`);
      return action(values);
    },
    () => setOpen(false),
  );
  return (
    <>
      <button type="button" className={isMild ? undefined : 'risky'} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={question} onClose={() => (setOpen(false), confirmed.reset())}>
          <Form action={confirmed} submit={label} tone={isMild ? 'primary' : 'danger'}>
            {children}
            {typed && (
              <TextField label={`Type ${typed} to confirm`} name="confirmation" autoComplete="off" required />
            )}
          </Form>
        </Dialog>
      )}
    </>
  );
}
