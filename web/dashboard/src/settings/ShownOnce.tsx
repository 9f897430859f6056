import { useState } from 'react';
import { TextField } from '../ui/forms';
import { Notice } from '../ui/states';

export function ShownOnce({
  what,
  value,
  onClose,
}: {
  what: 'key' | 'secret';
  value: string | null;
  onClose: () => void;
}) {
  const [isCopied, setCopied] = useState(false);
  return (
    <>
      <Notice tone="warn">Copy the {what} now. It is not shown again.</Notice>
      <TextField
        label={`Your ${what}`}
        name={what}
        value={value ?? ''}
        readOnly
        autoFocus
        onFocus={({ target }) => target.select()}
      />
      <div className="row">
        {/* Browsers offer the clipboard only over https and on localhost. */}
        {isSecureContext && (
          <button
            className="primary"
            onClick={() => void navigator.clipboard.writeText(value ?? '').then(() => setCopied(true))}
          >
            {isCopied ? 'Copied' : 'Copy'}
          </button>
        )}
        <button onClick={onClose}>Done</button>
      </div>
    </>
  );
}

export const GRACE_HOURS = { 0: 'At once', 1: 'In an hour', 24: 'In a day', 168: 'In a week' };
