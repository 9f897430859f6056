export type Kind = 'markdown' | 'table' | 'reply' | 'zip';

const KINDS = new Map<string, Kind>([
  ...['md', 'markdown', 'mdx'].map((extension) => [extension, 'markdown'] as const),
  // Excel saves tab-separated text as .txt.
  ...['csv', 'tsv', 'tab', 'txt'].map((extension) => [extension, 'table'] as const),
  ['json', 'reply'],
  ['zip', 'zip'],
]);

const SYSTEM_FILE = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|\.git\/|\.gitkeep$|Thumbs\.db$|desktop\.ini$)/i;

export const kindOfFile = (name: string): Kind | undefined =>
  KINDS.get(/\.([^./]+)$/.exec(name)?.[1]?.toLowerCase() ?? '');

export const isSystemFile = (name: string): boolean => SYSTEM_FILE.test(name);
