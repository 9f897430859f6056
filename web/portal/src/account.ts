import type { Schemas } from './api';
import type { Context } from './context';
import { h } from './dom';
import { field, form, honeypot } from './form';
import { t } from './messages';
import type { View } from './panel';

/** The button at the foot of the panel, with which a visitor signs in by a mailed code, and out again. */
export function accountButton({ api }: Context, go: (view?: View) => void): HTMLElement {
  const button = h('button', {
    class: 'quiet facts account',
    click: () => (api.session ? signOut() : go(askForAddress)),
  });

  function setSession(token: string | null): void {
    api.setSession(token);
    button.textContent = t(token ? 'account.signOut' : 'section.signIn');
  }

  function signOut(): void {
    // The browser forgets the session even if the server cannot be told.
    void api.post('/sign-out').catch(() => undefined);
    setSession(null);
    go();
  }

  function askForAddress(): Promise<Node[]> {
    const email = h('input', { name: 'email', type: 'email', autocomplete: 'email', required: '' });
    const fields = [h('p', {}, t('signIn.intro')), field(t('common.email'), email), honeypot()];
    return Promise.resolve([
      form(t('signIn.sendCode'), fields, async (values) => {
        await api.post('/sign-in', values);
        go(askForCode(email.value));
      }),
    ]);
  }

  const askForCode = (email: string) => () => {
    const code = h('input', {
      name: 'code',
      inputmode: 'numeric',
      autocomplete: 'one-time-code',
      required: '',
    });
    return Promise.resolve([
      form(
        t('section.signIn'),
        [h('p', {}, t('signIn.checkMail')), field(t('signIn.code'), code)],
        async (values) => {
          setSession(
            (await api.post<Schemas['PersonSessionDto']>('/sign-in/code', { ...values, email })).token,
          );
          go();
        },
      ),
    ]);
  };

  setSession(api.session);
  return button;
}
