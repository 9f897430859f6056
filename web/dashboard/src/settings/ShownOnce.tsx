import { CopyButton } from '../ui/CopyButton';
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
  if (value === null)
    return (
      <Notice tone="warn">
        Your earlier attempt has made the {what}, but its answer was lost, and a {what} is shown only once.
        Replace it with a new one.
      </Notice>
    );
  return (
    <>
      <Notice tone="warn">Copy the {what} now. It is not shown again.</Notice>
      <TextField
        label={`Your ${what}`}
        name={what}
        value={value}
        readOnly
        autoFocus
        onFocus={({ target }) => target.select()}
      />
      <div className="row">
        <CopyButton value={value} isPrimary />
        <button onClick={onClose}>Done</button>
      </div>
    </>
  );
}

export const GRACE_HOURS = { 0: 'At once', 1: 'In an hour', 24: 'In a day', 168: 'In a week' };
