export type Kind = 'markdown' | 'table' | 'workbook' | 'json' | 'zip';

const KINDS = new Map<string, Kind>([
  ...['md', 'markdown', 'mdx'].map((extension) => [extension, 'markdown'] as const),
  // Excel saves tab-separated text as .txt.
  ...['csv', 'tsv', 'tab', 'txt'].map((extension) => [extension, 'table'] as const),
  ['xlsx', 'workbook'],
  ['json', 'json'],
  ['zip', 'zip'],
]);

const SYSTEM_FILE =
  /(?:^|\/)(?:(?:__MACOSX|\.git|\.github|\.obsidian|\.trash|node_modules)\/|\._|~\$|\.DS_Store$|\.gitkeep$|Thumbs\.db$|desktop\.ini$)/i;
const SETTINGS_FILE =
  /\/(?:_category_|package(?:-lock)?|tsconfig|hugo|config|sidebars)\.json$|\/robots\.txt$/;

export const kindOfFile = (name: string): Kind | undefined =>
  KINDS.get(/\.([^./]+)$/.exec(name)?.[1]?.toLowerCase() ?? '');

export const isSystemFile = (name: string): boolean => SYSTEM_FILE.test(name);

export const isOtherWorkbook = (name: string): boolean => /\.(?:xls[bm]?|ods|numbers)$/i.test(name);

/** An image or a setting that came along in a folder or a zip. Nobody meant it as an item. */
export const isAttachment = (name: string): boolean =>
  name.includes('/') && (kindOfFile(name) ? SETTINGS_FILE.test(name) : !isOtherWorkbook(name));
