import type { Button, Content } from '../content/content.js';

/** Entry 0 is the message's own link, and its buttons follow. */
export type MessageLink = Partial<Button>;

export const linksOf = ({ url, buttons = [] }: Pick<Content, 'url' | 'buttons'>): MessageLink[] => [
  { url },
  ...buttons.flat(),
];

/** Where they differ from reader to reader, a delivery stores the links that it was sent with. */
export const hasOwnLinks = ({ vars, translations }: Content): boolean => !!vars || !!translations;
