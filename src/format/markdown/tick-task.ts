import { findToolComments } from './comments.js';
import { findTasks } from './outline.js';

/** The text with one task's box set, and nothing else touched. `null` if it has no such task. */
export function tickTask(markdown: string, index: number, isDone: boolean): string | null {
  const task = findTasks(markdown)[index];
  if (!task) return null;
  if (task.isDone === isDone) return markdown;

  // Only markers and comments can stand before a task's box, so the line's first box outside a comment is the task's.
  const box = /\[[ xX]\]/g;
  box.lastIndex = markdown.split('\n', task.line).reduce((start, line) => start + line.length + 1, 0);
  let match = box.exec(markdown);
  for (const { start, end } of findToolComments(markdown)) {
    if (!match || match.index < start) break;
    if (match.index >= end) continue;
    box.lastIndex = end;
    match = box.exec(markdown);
  }
  return (
    match && `${markdown.slice(0, match.index)}${isDone ? '[x]' : '[ ]'}${markdown.slice(box.lastIndex)}`
  );
}
