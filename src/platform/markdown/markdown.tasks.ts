import { KIB } from '../../format/limits.js';
import { excerptOf } from '../../format/markdown/excerpt.js';
import type { renderMarkdown, visibleTextOf } from '../../format/markdown/render.js';
import { tickTask } from '../../format/markdown/tick-task.js';
import { countTasks } from '../../format/roadmap/item.js';
import { SECOND } from '../clock.js';
import { defineTask } from '../workers/task.js';

const MARKDOWN = { module: import.meta.url, inlineBytes: 4 * KIB, deadlineMs: 10 * SECOND };

/** The sanitizer's HTML parser is loaded on first use, which keeps an idle server small. */
const loadRenderer = () => import('../../format/markdown/render.js');

export const RENDER = defineTask({
  ...MARKDOWN,
  name: 'render-markdown',
  deadlineMs: 5 * SECOND,
  run: async (input: Parameters<typeof renderMarkdown>) => (await loadRenderer()).renderMarkdown(...input),
});

export const EXCERPTS = defineTask({
  ...MARKDOWN,
  name: 'excerpts',
  run: (texts: string[]) => texts.map(excerptOf),
});

export const VISIBLE_TEXTS = defineTask({
  ...MARKDOWN,
  name: 'visible-texts',
  async run(texts: Array<Parameters<typeof visibleTextOf>>) {
    const renderer = await loadRenderer();
    return texts.map((text) => renderer.visibleTextOf(...text));
  },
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
