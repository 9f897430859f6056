import { api, call } from '../api/client';
import { useAction, useRequest } from '../api/queries';
import { CodeField } from '../auth/fields';
import { Form, type Values } from '../ui/forms';

export function VerifyEmail({ email, reason }: { email: string; reason: string }) {
  const send = useRequest<unknown, Values>({
    mutationFn: () => call(api.POST('/api/v1/auth/send-code', { body: { email } })),
  });
  const verify = useAction(({ text }: Values) =>
    call(api.POST('/api/v1/account/verify-email', { body: { code: text('code') } })),
  );
  const again = (
    <button type="button" className="quiet" onClick={() => (send.reset(), verify.reset())}>
      Send another
    </button>
  );
  return send.isSuccess ? (
    <Form action={verify} submit="Verify" also={again}>
      <CodeField email={email} />
    </Form>
  ) : (
    <Form action={send} submit="Send me a code">
      <p>{reason}</p>
    </Form>
  );
}
