import { randomBytes } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Command, InvalidArgumentError } from 'commander';
import { QUOTA_NAMES } from '../platform/limits/quotas.js';
import { withAppContext } from './app-context.js';
import { print } from './print.js';

export const admin = new Command('admin').description(
  "an operator's commands, run with the server's settings",
);

const loadTasks = async () => (await import('../auth/admin-tasks.service.js')).AdminTasksService;

admin
  .command('reset-password')
  .description("set an account's password, and end its sessions and personal keys")
  .argument('<email>')
  .option('--password-stdin', 'read the password from standard input, in place of making one')
  .action(async (email: string, { passwordStdin }: { passwordStdin?: boolean }) => {
    const password = passwordStdin
      ? (await text(process.stdin)).replace(/\r?\n$/, '')
      : randomBytes(12).toString('base64url');
    await withAppContext(async (app) => app.get(await loadTasks()).resetPassword(email, password));
    print(passwordStdin ? 'The password is set.' : `The new password is ${password}`);
  });

admin
  .command('reset-two-factor')
  .description(
    'turn off two-factor authentication for someone who has lost their app and recovery codes, and end their sessions',
  )
  .argument('<email>')
  .action(async (email: string) => {
    await withAppContext(async (app) => app.get(await loadTasks()).resetTwoFactor(email));
    print('Two-factor authentication is off for this account.');
  });

admin
  .command('unlink-sso')
  .description("remove an account's link to the single sign-on provider, and end its sessions")
  .argument('<email>')
  .action(async (email: string) => {
    await withAppContext(async (app) => app.get(await loadTasks()).unlinkSso(email));
    print('The next single sign-on with this address links the account again.');
  });

const setQuota = admin
  .command('set-quota')
  .description('give one team other quotas than the settings do, and print its usage')
  .argument('<team>', 'its slug or id')
  .action((team: string, quotas: Record<string, number | 'default'>) =>
    withAppContext(async (app) => {
      const usage = await app.get(await loadTasks()).setQuotas(team, quotas);
      for (const [quota, { used, limit }] of Object.entries(usage)) print(`${quota}: ${used} of ${limit}`);
    }),
  );

for (const quota of QUOTA_NAMES) {
  const flag = quota.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  setQuota.option(`--${flag} <number>`, 'or "default"', parseQuota);
}

function parseQuota(value: string): number | 'default' {
  if (value === 'default') return value;
  if (/^\d{1,9}$/.test(value)) return Number(value);
  throw new InvalidArgumentError('Give a whole number, or "default".');
}
