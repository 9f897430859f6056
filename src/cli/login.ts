import { hostname } from 'node:os';
import { createInterface } from 'node:readline';
import { Command, Option } from 'commander';
import type { KeyLoggedInDto } from '../auth/sign-in/sign-in.dto.js';
import { OperatorError } from '../platform/operator-error.js';
import { ApiRefusal, callApi } from './api-client.js';
import { saveCredentials } from './credentials.js';
import { print } from './print.js';

interface Options {
  url: string;
  email?: string;
  code?: string;
  team?: string;
  twoFactorCode?: string;
}

type Ask = (question: string) => Promise<string>;

export const login = new Command('login')
  .description('trade a mailed code for a personal API key, and save it for the other commands')
  .addOption(new Option('--url <url>', 'the Copper server').env('COPPER_URL').makeOptionMandatory())
  .option('--email <email>', 'asked for if left out')
  .option('--code <code>', 'one that you have already been sent')
  .option('--two-factor-code <code>', 'asked for if your account needs one')
  .option('--team <team>', 'asked for if you have several')
  .action(async (options: Options) => {
    const terminal = createInterface({ input: process.stdin });
    // An iterator keeps lines that are piped in before they are asked for.
    const lines = terminal[Symbol.asyncIterator]();
    const ask: Ask = async (question) => {
      process.stderr.write(`${question} `);
      const answer = await lines.next();
      if (answer.done) throw new OperatorError('\nNo answer was given.');
      return answer.value.trim();
    };
    const { key, team, expiresAt, accessReset } = await obtainKey(options, ask).finally(() =>
      terminal.close(),
    );

    const file = await saveCredentials({ url: options.url, key: key ?? '' });
    print(
      `Logged in to ${team.name} as ${team.role}. The key is in ${file}, and lasts until ${String(expiresAt).slice(0, 10)}.`,
    );
    if (accessReset)
      print(
        'Your address was unverified until now, so its password, sessions and earlier keys were ended. Confirm your members and webhooks in the dashboard.',
      );
  });

async function obtainKey({ url, ...given }: Options, ask: Ask): Promise<KeyLoggedInDto> {
  const email = given.email ?? (await ask('Email address:'));
  if (!given.code) await callApi(url, '/auth/send-code', { body: { email } });
  const code = given.code ?? (await ask(`Code from the mail to ${email}:`));
  const name = `copper login on ${hostname()}`.slice(0, 100);
  const body = { email, code, name, team: given.team, twoFactorCode: given.twoFactorCode };
  // A refusal spends neither code, so the request is repeated with what it lacked.
  for (;;) {
    try {
      return await callApi<KeyLoggedInDto>(url, '/auth/key-login', { body });
    } catch (error) {
      if (!(error instanceof ApiRefusal)) throw error;
      if (error.code === 'team_required') body.team = await ask(`The ${error.detail}. Team:`);
      else if (error.code === 'two_factor_required')
        body.twoFactorCode = await ask('Code from your authenticator app, or a recovery code:');
      else throw error;
    }
  }
}
