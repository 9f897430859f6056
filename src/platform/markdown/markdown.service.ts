import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MIB } from '../../format/limits.js';
import { withoutAnyComments } from '../../format/markdown/comments.js';
import { escapeHtml } from '../../format/markdown/html-tags.js';
import type { RenderOptions } from '../../format/markdown/render.js';
import { mayHideText, searchedPartOf } from '../../format/markdown/searched-text.js';
import { preformatted, mayRenderSlowly } from '../../format/markdown/render-cost.js';
import { summaryOf, type TaskCounts } from '../../format/roadmap/item.js';
import { inBatches } from '../batches.js';
import { MINUTE } from '../clock.js';
import { mapInSlices } from '../concurrency/time-slices.js';
import { sha256 } from '../hash.js';
import { TaskLimitExceeded } from '../workers/task.js';
import { WorkerPool } from '../workers/worker-pool.js';
import { COUNT_TASKS, EXCERPTS, RENDER, TICK_TASK, VISIBLE_TEXTS } from './markdown.tasks.js';

const CACHE_BYTES = 32 * MIB;
const ENTRY_OVERHEAD = 256;
/** A text may have passed its deadline only because the machine was busy, so it gets another try after this long. */
const FALLBACK_TTL = 10 * MINUTE;
const EXCERPTS_PER_TASK = 500;

/** The size that decides whether a text is rendered on a worker thread. */
const weightOf = (markdown: string) => (mayRenderSlowly(markdown) ? Infinity : markdown.length);

/** Parses Markdown for requests. Anything but a short text is parsed on a worker thread. */
@Injectable()
export class MarkdownService {
  private readonly rendered = new LRUCache<string, string>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (html) => ENTRY_OVERHEAD + 2 * html.length,
  });
  private readonly rendering = new Map<string, Promise<string>>();

  constructor(private readonly workers: WorkerPool) {}

  /** HTML that is safe to put in a page. Each text is rendered once, also if many requests ask for it together. */
  async render(teamId: string, markdown: string, options: RenderOptions = {}): Promise<string> {
    // Teams share nothing, so that the time of a response cannot show whether another team has the same text.
    const key = teamId + JSON.stringify(options) + sha256(markdown);
    const html = this.rendered.get(key) ?? this.rendering.get(key);
    if (html !== undefined) return html;
    const rendering = this.renderAndCache(key, teamId, markdown, options).finally(() =>
      this.rendering.delete(key),
    );
    this.rendering.set(key, rendering);
    return rendering;
  }

  /** The first paragraph of each text, as plain text. */
  async excerpts(teamId: string, texts: string[]): Promise<string[]> {
    const excerpts: string[] = [];
    for (const batch of inBatches(texts, { count: EXCERPTS_PER_TASK })) {
      const summaries = batch.map(summaryOf);
      const bytes = summaries.reduce((sum, { length }) => sum + length, 0);
      excerpts.push(...(await this.workers.run(EXCERPTS, summaries, { teamId, bytes })));
    }
    return excerpts;
  }

  /** What a reader sees of the searched part of each text. `null` where that is all of it. */
  async visibleTexts(teamId: string, texts: string[]): Promise<Array<string | null>> {
    const parts = texts.map((text) => ({ text, searched: searchedPartOf(text) }));
    const hiding = parts.filter(({ searched }) => mayHideText(searched));
    if (hiding.length === 0) return texts.map(() => null);

    const input = hiding.map(({ text, searched }): [string, boolean] => [searched, searched !== text]);
    const bytes = hiding.reduce((sum, { searched }) => sum + weightOf(searched), 0);
    const visible = await this.workers
      .run(VISIBLE_TEXTS, input, { teamId, bytes })
      .catch((error: unknown) => {
        // To find too little is better than to find what is hidden.
        if (error instanceof TaskLimitExceeded) return [];
        throw error;
      });
    const found = new Map(hiding.map((part, index) => [part, visible[index] ?? '']));
    return parts.map((part) => found.get(part) ?? null);
  }

  countTasks(teamId: string, markdown: string): Promise<TaskCounts> {
    return this.workers.run(COUNT_TASKS, markdown, { teamId, bytes: markdown.length });
  }

  /** The text with one task's box set. `null` if it has no such task. */
  tickTask(teamId: string, markdown: string, index: number, isDone: boolean): Promise<string | null> {
    return this.workers.run(TICK_TASK, [markdown, index, isDone], { teamId, bytes: markdown.length });
  }

  private async renderAndCache(
    key: string,
    teamId: string,
    markdown: string,
    options: RenderOptions,
  ): Promise<string> {
    try {
      const html = await this.workers.run(RENDER, [markdown, options], { teamId, bytes: weightOf(markdown) });
      this.rendered.set(key, html);
      return html;
    } catch (error) {
      if (!(error instanceof TaskLimitExceeded)) throw error;
      const html = await renderAsPlainTextInSlices(withoutAnyComments(markdown));
      this.rendered.set(key, html, { ttl: FALLBACK_TTL });
      return html;
    }
  }
}

async function renderAsPlainTextInSlices(markdown: string): Promise<string> {
  const pieces = await mapInSlices(markdown.matchAll(/[^]{1,16384}/g), ([piece]) => escapeHtml(piece));
  return preformatted(pieces.join(''));
}
