import { foldName } from '../fields.js';
import { ASANA } from './asana.js';
import { CANNY } from './canny.js';
import { FEATUREBASE } from './featurebase.js';
import { FIDER } from './fider.js';
import { GITHUB } from './github.js';
import { GITLAB } from './gitlab.js';
import { JIRA } from './jira.js';
import { LINEAR } from './linear.js';
import { PRODUCTBOARD } from './productboard.js';
import { TRELLO } from './trello.js';
import { PAGE_TOOLS } from './page-tools.js';
import type { Tool } from './tool.js';

export const TOOLS = [JIRA, LINEAR, TRELLO, ASANA, GITLAB, FIDER, FEATUREBASE, PRODUCTBOARD, CANNY, GITHUB];

const PAGE_TOOL_BY_KEY = new Map(
  PAGE_TOOLS.flatMap(({ name, keys }) => keys.map((key) => [foldName(key), name])),
);

export function recognizeTable(header: string[], firstRow: string[] = []): Tool | undefined {
  const names = header.map(foldName);
  const present = new Set(names);
  const links = firstRow.filter((_, position) => /(?:url|link)$/.test(names[position] ?? ''));
  return (
    TOOLS.find(({ signatures }) =>
      signatures.some((all) => all.every((name) => present.has(foldName(name)))),
    ) ?? TOOLS.find(({ link }) => links.some((cell) => link?.test(cell.slice(0, 300))))
  );
}

export const recognizePath = (path: string): string | undefined =>
  PAGE_TOOLS.find((tool) => tool.path.test(path))?.name;

export const recognizeKeys = (keys: string[]): string | undefined =>
  keys.map((key) => PAGE_TOOL_BY_KEY.get(foldName(key))).find(Boolean);
