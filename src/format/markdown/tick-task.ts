import { findTasks } from './outline.js';

/** The text with one task's box set, and nothing else touched. `null` if it has no such task. */
export function tickTask(markdown: string, index: number, isDone: boolean): string | null {
  const task = findTasks(markdown)[index];
  if (!task) return null;
  if (task.isDone === isDone) return markdown;
  // Only list and quote markers can stand before a task's box, so the line's first box is the task's.
  const tick = (text: string, line: number) =>
    line === task.line ? text.replace(/\[[ xX]\]/, isDone ? '[x]' : '[ ]') : text;
  return markdown.split('\n').map(tick).join('\n');
}
