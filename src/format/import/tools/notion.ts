import type { Tool } from './tool.js';

export const NOTION: Tool = {
  name: 'Notion',
  audience: 'team',
  // Its columns are the user's own, so its files are recognized by their names.
  signatures: [],
};

/** The id that Notion puts after the name of each page, table and folder. */
export const NOTION_ID = /[ _-]([\da-f]{32})(?=(?:_all)?\.(?:md|csv)$|\/)/g;

export const isNotionFile = (name: string): boolean => /[ _-][\da-f]{32}(?:_all)?\.(?:md|csv)$/.test(name);
