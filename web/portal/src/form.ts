import { randomId } from './api';
import { actionHandler, h } from './dom';

export const field = (label: string, control: HTMLElement) => h('label', {}, h('span', {}, label), control);

/** A form that keeps its text until `send` succeeds. Sending the same text again stores it only once. */
export function form(
  button: string,
  fields: Node[],
  send: (values: object) => Promise<unknown>,
): HTMLFormElement {
  let messageId = randomId();
  async function submit(): Promise<void> {
    await send({ ...Object.fromEntries(new FormData(element)), client_message_id: messageId });
    element.reset();
  }
  const element: HTMLFormElement = h(
    'form',
    { input: () => (messageId = randomId()), submit: actionHandler(() => element, submit) },
    ...fields,
    h('button', { class: 'primary' }, button),
  );
  return element;
}
