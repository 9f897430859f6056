import type { PageTool } from './tool.js';

/** The same rules read the pages of all of these, so the tool is only named in the report. */
export const PAGE_TOOLS: PageTool[] = [
  {
    name: 'Hugo',
    path: /(?:^|\/)(?:_index(?:\.[\w-]+)?\.md|hugo\.(?:toml|ya?ml|json))$/,
    keys: ['publishDate', 'lastmod', 'linkTitle', 'cascade', 'headless', 'expiryDate'],
  },
  { name: 'Jekyll', path: /(?:^|\/)(?:_posts\/|_drafts\/|_config\.yml$)/, keys: ['permalink'] },
  { name: 'Astro', path: /(?:^|\/)(?:src\/content\/|astro\.config\.)/, keys: ['pubDate', 'heroImage'] },
  {
    name: 'Docusaurus',
    path: /(?:^|\/)(?:_category_\.\w+|docusaurus\.config\.\w+)$/,
    keys: ['sidebar_position', 'sidebar_label', 'unlisted'],
  },
  { name: 'Obsidian', path: /(?:^|\/)\.obsidian\//, keys: ['cssclasses', 'dg-publish', 'publish'] },
];
