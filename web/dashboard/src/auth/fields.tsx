import { useSession } from '../shell/session';
import { TextField } from '../ui/forms';

export function EmailField({ fixed }: { fixed?: string }) {
  return (
    <TextField
      label="Email"
      name="email"
      type="email"
      autoComplete="username"
      defaultValue={fixed}
      readOnly={!!fixed}
      autoFocus={!fixed}
      required
    />
  );
}

export function NewPasswordField({ name = 'password', label = 'Password' }) {
  return (
    <TextField
      label={label}
      name={name}
      type="password"
      autoComplete="new-password"
      minLength={8}
      hint="At least 8 characters."
      required
    />
  );
}

export function CurrentPasswordField({ name = 'currentPassword', label = 'Current password' }) {
  return <TextField label={label} name={name} type="password" autoComplete="current-password" required />;
}

export function CodeField({ email }: { email: string }) {
  const hint = useSession().data?.sendsMail
    ? `Six digits, on their way to ${email}. They last ten minutes.`
    : 'This server sends no mail, so the code is in its log.';
  return (
    <TextField
      label="Code"
      name="code"
      inputMode="numeric"
      autoComplete="one-time-code"
      hint={hint}
      autoFocus
      required
    />
  );
}

export function TwoFactorField({ hint = 'From your authenticator app, or one of your recovery codes.' }) {
  return (
    <TextField
      label="Authentication code"
      name="twoFactorCode"
      autoComplete="one-time-code"
      hint={hint}
      autoFocus
      required
    />
  );
}
