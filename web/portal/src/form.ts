import type { Api, Schemas } from './api';
import type { Context } from './context';
import { actionHandler, h } from './dom';
import { t } from './messages';
import { randomId } from '../../shared/src/random-id';

export const field = (label: string, control: HTMLElement) => h('label', {}, h('span', {}, label), control);

export const honeypot = () =>
  h('input', { class: 'trap', name: 'website', tabindex: '-1', autocomplete: 'off', 'aria-hidden': 'true' });

/** A form that keeps its text until `send` succeeds. Sending the same text again stores it only once. */
export function form(
  button: string,
  fields: Array<Node | false>,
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

/** Like `form`, with images where the portal takes them. They are uploaded first, and sent as `attachment_ids`. */
export function formWithImages(
  { api, project }: Context,
  button: string,
  fields: Array<Node | false>,
  send: (values: object) => Promise<unknown>,
): HTMLFormElement {
  const input = h('input', {
    type: 'file',
    accept: 'image/png,image/jpeg,image/gif,image/webp',
    multiple: '',
  });
  return form(
    button,
    [...fields, project.attachments && field(t('common.images'), input)],
    async (values) => {
      const files = new FormData();
      for (const file of input.files ?? []) files.append('files', file);
      const uploads = files.has('files')
        ? await api.post<Schemas['PublicUploadDto'][]>('/uploads', files)
        : [];
      return send({ ...values, attachment_ids: uploads.map(({ id }) => id) });
    },
  );
}

export const images = (api: Api, uploads: Schemas['PublicUploadDto'][]): HTMLElement[] =>
  uploads.map(({ id, name }) => {
    const image = h('img', { class: 'attachment', alt: name });
    // If it cannot be loaded, its name is shown.
    api.imageUrl(id).then(
      (url) => (image.src = url),
      () => undefined,
    );
    return image;
  });
