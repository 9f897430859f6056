import type { Env, Token } from 'markdown-it';
import { LIMITS } from '../limits.js';
import { withoutPadding } from '../text/characters.js';
import { unlessTooComplex } from './budget.js';
import { withoutToolComments } from './comments.js';
import { plainTextOf } from './outline.js';
import { createParser, taskBoxOf } from './parser.js';

export const MAX_LINES = 100_000;
const MAX_ADDRESS_LENGTH = 2_000;

export interface ListItem {
  /** Counted from 0. */
  line: number;
  /** `null` if it is not a task. */
  isDone: boolean | null;
  /** Its first line, as Markdown, without the marker and the box. */
  firstLine: string;
  /** The lines after that, without their indentation. */
  rest: string;
}

export interface Section {
  /** From 1 to 6, or 0 for the whole text. */
  level: number;
  /** Plain text. */
  title: string;
  line: number;
  /** The lines below its heading, with those of its subsections. */
  start: number;
  end: number;
  /** The items of its own outermost lists. */
  items: ListItem[];
  sections: Section[];
}

const parser = createParser();

/** A Markdown text as the tree of its headings. Headings in code, quotes and comments do not count. */
export class Outline {
  readonly root: Section;
  private readonly lines: string[];
  private readonly env: Env = {};

  /** Gives `null` for a text that is too long or too tangled. */
  static of(markdown: string): Outline | null {
    if (markdown.length > LIMITS.descriptionBytes || markdown.split('\n', MAX_LINES + 1).length > MAX_LINES)
      return null;
    return unlessTooComplex(
      () => new Outline(withoutToolComments(markdown)),
      () => null,
    );
  }

  private constructor(markdown: string) {
    this.lines = markdown.split('\n');
    const tokens: Token[] = [];
    parser.block.parse(markdown, parser, this.env, tokens);
    const end = this.lines.length;
    this.root = { level: 0, title: '', line: 0, start: 0, end, items: [], sections: [] };

    const open = [this.root];
    tokens.forEach((token, index) => {
      const [line, next] = token.map ?? [0, 0];
      if (token.type === 'list_item_open' && token.level === 1)
        open.at(-1)?.items.push(this.toListItem(token, tokens[index + 1], tokens[index + 2]));
      if (token.type !== 'heading_open' || token.level > 0) return;

      const level = Number(token.tag.slice(1));
      while ((open.at(-1)?.level ?? 0) >= level) Object.assign(open.pop() ?? {}, { end: line });
      const title = plainTextOf(tokens[index + 1]?.content ?? '');
      const section = { level, title, line, start: next, end, items: [], sections: [] };
      open.at(-1)?.sections.push(section);
      open.push(section);
    });
  }

  /** A section's text, without its heading. */
  textOf({ start, end }: Section): string {
    return this.withDefinitions(withoutPadding(this.lines.slice(start, end).join('\n')));
  }

  /** Adds the addresses of the links that a part of the text names by a label, and that are defined elsewhere. */
  withDefinitions(part: string): string {
    const labels = new Set(
      [...part.matchAll(/\[([^[\]\n]{1,200})\](?![(:])/g)].map(([, label = '']) => label),
    );
    const definitions = [...labels].flatMap((label) => {
      const address = this.env.references?.[parser.utils.normalizeReference(label)]?.href;
      return address && address.length <= MAX_ADDRESS_LENGTH ? `[${label}]: ${address}` : [];
    });
    return definitions.length > 0 ? `${part}\n\n${definitions.join('\n')}` : part;
  }

  private toListItem(item: Token, paragraph?: Token, text?: Token): ListItem {
    const [line, end] = item.map ?? [0, 0];
    const box = text && taskBoxOf(text, paragraph, item);
    const content = paragraph?.type === 'paragraph_open' ? (text?.content ?? '') : '';
    const below = this.lines.slice(line + 1, end);
    const indent = below.reduce(
      (least, each) => (each.trim() ? Math.min(least, each.search(/\S/)) : least),
      Infinity,
    );
    return {
      line,
      isDone: box?.isDone ?? null,
      firstLine: content.slice(box?.length).split('\n', 1)[0] ?? '',
      rest: withoutPadding(below.map((each) => each.slice(indent)).join('\n')),
    };
  }
}
