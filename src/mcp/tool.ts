import { z } from 'zod';
import type { Permission } from '../platform/access/permissions.js';
import { MAX_SLUG_LENGTH } from '../platform/access/reference.js';
import type { ToolContext } from './tool-context.js';

export interface Tool<Input = unknown> {
  name: string;
  title: string;
  description: string;
  /** The tool is offered only to keys that have it. The route that it calls checks it again. */
  permission: Permission;
  /** It can replace what someone has written. */
  overwrites?: boolean;
  input: z.ZodObject;
  run(input: Input, context: ToolContext): Promise<object>;
}

/** An unknown argument is refused, because a misspelt filter would otherwise be ignored without a word. */
export function defineTool<Shape extends z.ZodRawShape>({
  input,
  ...tool
}: Omit<Tool<z.output<z.ZodObject<Shape>>>, 'input'> & { input: Shape }): Tool {
  return { ...tool, input: z.strictObject(input) };
}

/** Arguments that several tools take. */
export const ARGUMENTS = {
  site: z
    .string()
    .max(MAX_SLUG_LENGTH)
    .optional()
    .describe("A site's slug or id. Needed only if the key can see several sites."),
  siteFilter: z.string().max(MAX_SLUG_LENGTH).optional().describe('Only this site, by slug or id.'),
  page: {
    limit: z.int().min(1).max(100).default(25),
    cursor: z.string().max(8_000).optional().describe('The nextCursor of the page before.'),
  },
};
