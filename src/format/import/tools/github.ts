import { isObject, type JsonObject, objectsIn } from '../../text/json.js';
import type { Tool } from './tool.js';

export const GITHUB: Tool = {
  name: 'GitHub',
  audience: 'team',
  signatures: [['Title', 'URL', 'Assignees', 'Status']],
  link: /^https:\/\/github\.com\//,
  // The address comes first, because it is the one key that all three exports share.
  columns: { key: ['URL', 'Number', 'ID'], resolution: ['stateReason'] },
  statuses: { Closed: 'completed' },
  recordsOf: (document) => projectItemsOf(document) ?? issuesOf(document),
};

/** `gh project item-list --format json` */
function projectItemsOf(document: unknown): JsonObject[] | null {
  if (!isObject(document) || !('totalCount' in document)) return null;
  const items = objectsIn(document.items);
  if (!items.some((item) => 'content' in item)) return null;
  return items.map(({ content, ...fields }) => {
    const { title, body, url } = isObject(content) ? content : ({} as JsonObject);
    // A draft has no address, and numbers repeat between the repositories of one project.
    return { title, ...fields, body, url };
  });
}

/** `gh issue list --json` */
function issuesOf(document: unknown): JsonObject[] | null {
  const issues = objectsIn(document);
  const [first = {}] = issues;
  const isIssue =
    first.state === 'OPEN' || first.state === 'CLOSED' || ('number' in first && 'body' in first);
  return isIssue ? issues.map(withVotes) : null;
}

function withVotes({ reactionGroups, ...issue }: JsonObject): JsonObject {
  if (reactionGroups === undefined) return issue;
  const { users } = objectsIn(reactionGroups).find(({ content }) => content === 'THUMBS_UP') ?? {};
  return { ...issue, votes: isObject(users) ? users.totalCount : 0 };
}
