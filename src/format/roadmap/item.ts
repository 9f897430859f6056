import { LIMITS } from '../limits.js';
import { findTasks } from '../markdown/outline.js';
import { firstCharacters } from '../text/characters.js';

export const STATUSES = ['proposed', 'in-progress', 'completed', 'paused'] as const;
export type Status = (typeof STATUSES)[number];

export const PRIORITIES = ['low', 'medium', 'high', 'critical'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** A site's own words for Copper's statuses. */
export type StatusMap = Record<string, Status>;

export interface TaskCounts {
  total: number;
  completed: number;
  remaining: number;
  percent: number;
}

/** What another tool knows of an item. Its `id` there is the item's identity, in place of the slug. */
export interface Upstream {
  id: string;
  url: string | null;
  eta: string | null;
  category: string | null;
}

/** The common form of an item, whether it comes from an endpoint, a file or a manual edit. */
export interface Item {
  slug: string;
  title: string;
  status: Status;
  /** The status as its author wrote it. */
  sourceStatus: string | null;
  date: string | null;
  priority: Priority | null;
  phase: number | null;
  tags: string[];
  description: string;
  tasks: TaskCounts;
  /** Kept for the team, and hidden from the public side. */
  private: boolean;
  /** The votes that it had in another tool. Without a number, a stored one stays. */
  importedVotes?: number | null;
  upstream?: Upstream | null;
}

export function summaryOf(description: string): string {
  return firstCharacters(description, LIMITS.summaryCharacters);
}

export function taskCounts(total: number, completed: number): TaskCounts {
  const percent = total === 0 ? 0 : Math.round((100 * completed) / total);
  return { total, completed, remaining: total - completed, percent };
}

export function countTasks(description: string): TaskCounts {
  const tasks = findTasks(description);
  return taskCounts(tasks.length, tasks.filter(({ isDone }) => isDone).length);
}
