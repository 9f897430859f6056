import { isList, isObject, type JsonObject, objectsIn } from '../../text/json.js';
import { readText } from '../../values/scalars.js';
import type { Tool } from './tool.js';

const LABEL_COLOUR =
  / ?\((?:green|yellow|orange|red|purple|blue|sky|lime|pink|black|null|no color)(?:_dark|_light)?\)(?=,|$)/g;

export const TRELLO: Tool = {
  name: 'Trello',
  audience: 'team',
  signatures: [
    ['Card Name', 'List Name'],
    ['Card ID', 'Card Name'],
    ['Card Name', 'Archived'],
  ],
  columns: {
    key: ['Card ID'],
    title: ['Card Name'],
    description: ['Card Description'],
    status: ['List Name'],
    completed: ['Due Complete'],
    archived: ['Archived'],
  },
  keySource: 'trello',
  completionWins: true,
  // The CSV writes each label with its colour, as "Billing (green)".
  cells: { Labels: (labels) => labels.replace(LABEL_COLOUR, '') },
  recordsOf: cardsOf,
  isPublic: (board) => isObject(board) && isObject(board.prefs) && board.prefs.permissionLevel === 'public',
};

/** Gives a board's cards the columns of the CSV, so that either export updates the items of the other. */
function cardsOf(board: unknown): JsonObject[] | null {
  if (!isObject(board) || !isList(board.cards) || !isList(board.lists)) return null;
  const lists = new Map(objectsIn(board.lists).map((list) => [list.id, list]));
  const checklists = new Map<unknown, string>();
  for (const checklist of inOrder(board.checklists))
    checklists.set(checklist.idCard, `${checklists.get(checklist.idCard) ?? ''}\n\n${toTaskList(checklist)}`);

  return objectsIn(board.cards).map((card) => ({
    'Card ID': card.id,
    'Card Name': card.name,
    'Card Description': (readText(card.desc) ?? '') + (checklists.get(card.id) ?? ''),
    'List Name': lists.get(card.idList)?.name,
    Labels: card.labels,
    'Due Date': card.due,
    'Due Complete': card.dueComplete,
    'Vote Count': isObject(card.badges) ? card.badges.votes : undefined,
    Archived: card.closed === true || lists.get(card.idList)?.closed === true,
  }));
}

function toTaskList({ name, checkItems }: JsonObject): string {
  const tasks = inOrder(checkItems).map(
    (task) => `- [${task.state === 'complete' ? 'x' : ' '}] ${readText(task.name) ?? ''}`,
  );
  return `### ${readText(name) ?? 'Checklist'}\n\n${tasks.join('\n')}`;
}

function inOrder(list: unknown): JsonObject[] {
  const positionOf = ({ pos }: JsonObject) => (typeof pos === 'number' ? pos : 0);
  return objectsIn(list).sort((a, b) => positionOf(a) - positionOf(b));
}
