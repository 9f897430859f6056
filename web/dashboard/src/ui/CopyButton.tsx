import { useState } from 'react';

/** Browsers offer the clipboard only over https and on localhost, so elsewhere there is no button. */
export function CopyButton({ value, isPrimary }: { value: string; isPrimary?: boolean }) {
  const [copied, setCopied] = useState<string>();
  return (
    isSecureContext && (
      <button
        type="button"
        className={isPrimary ? 'primary' : undefined}
        onClick={() => void navigator.clipboard.writeText(value).then(() => setCopied(value))}
      >
        {copied === value ? 'Copied' : 'Copy'}
      </button>
    )
  );
}
