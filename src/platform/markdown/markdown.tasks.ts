import { KIB } from '../../format/limits.js';
import { excerptOf } from '../../format/markdown/excerpt.js';
import { renderMarkdown } from '../../format/markdown/render.js';
import { visibleTextOf } from '../../format/markdown/searched-text.js';
import { tickTask } from '../../format/markdown/tick-task.js';
import { countTasks } from '../../format/roadmap/item.js';
import { SECOND } from '../clock.js';
import { defineTask } from '../workers/task.js';

const MARKDOWN = { module: import.meta.url, inlineBytes: 4 * KIB, deadlineMs: 10 * SECOND };

export const RENDER = defineTask({
  ...MARKDOWN,
  name: 'render-markdown',
  deadlineMs: 5 * SECOND,
  run: (input: Parameters<typeof renderMarkdown>) => renderMarkdown(...input),
});

export const EXCERPTS = defineTask({
  ...MARKDOWN,
  name: 'excerpts',
  run: (texts: string[]) => texts.map(excerptOf),
});

export const VISIBLE_TEXTS = defineTask({
  ...MARKDOWN,
  name: 'visible-texts',
  run: (texts: Array<Parameters<typeof visibleTextOf>>) => texts.map((text) => visibleTextOf(...text)),
});

export const COUNT_TASKS = defineTask({
  ...MARKDOWN,
  name: 'count-tasks',
  inlineBytes: 16 * KIB,
  run: countTasks,
});

export const TICK_TASK = defineTask({
  ...MARKDOWN,
  name: 'tick-task',
  inlineBytes: 16 * KIB,
  run: (input: Parameters<typeof tickTask>) => tickTask(...input),
});
