export const TEXT_FORMATS = ['plain', 'markdown', 'html'] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

export const MEDIA_TYPES = ['image', 'video', 'file'] as const;
export interface Media {
  type: (typeof MEDIA_TYPES)[number];
  url: string;
}

/** It opens `url`, or reports `data` to the site's webhooks. */
export interface Button {
  text: string;
  url?: string;
  data?: string;
}

export type Wording = { title?: string; text?: string; buttons?: Button[][] };

/** A message as its author wrote it. */
export interface Content extends Wording {
  format?: TextFormat;
  url?: string;
  media?: Media;
  iconUrl?: string;
  badgeUrl?: string;
  data?: Record<string, string>;
  translations?: Array<Wording & { language: string }>;
  /** Only content that has them is read as Liquid. */
  vars?: Record<string, unknown>;
  /** An upload that a chat gets in place of a text. */
  uploadId?: string;
  /** A copy of what is stored elsewhere. Its delivery drops it once it is done, so that erasing the original is enough. */
  isCopy?: true;
}

/** A piece of text with one style. Each channel has its own markup for these. */
export interface Span {
  text: string;
  bold?: boolean;
  italic?: boolean;
  strike?: boolean;
  code?: boolean;
  href?: string;
}

/** A message for one reader, in their language and with its variables filled in. */
export interface RenderedContent extends Pick<Content, 'url' | 'media' | 'iconUrl' | 'badgeUrl' | 'data'> {
  title: string;
  spans: Span[];
  buttons: Button[][];
}

/** What a template may know of its reader. */
export interface Reader {
  name: string | null;
  email: string | null;
  externalId: string | null;
  language: string | null;
  tags: string[];
  properties: unknown;
}

export const NOBODY: Reader = {
  name: null,
  email: null,
  externalId: null,
  language: null,
  tags: [],
  properties: {},
};

export const toReader = ({ name, email, externalId, language, tags, properties }: Reader): Reader => ({
  name,
  email,
  externalId,
  language,
  tags,
  properties,
});
