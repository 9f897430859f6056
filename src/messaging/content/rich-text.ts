import { fromHtml } from 'hast-util-from-html';
import markdownIt from 'markdown-it';
import type { Span, TextFormat } from './content.js';

type HtmlNode = ReturnType<typeof fromHtml>['children'][number];
type Style = Omit<Span, 'text'>;

const BOLD = { bold: true };
const STYLES = new Map<string, Style>([
  ...['b', 'strong', 'th', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((tag) => [tag, BOLD] as const),
  ...['i', 'em', 'blockquote'].map((tag) => [tag, { italic: true }] as const),
  ...['s', 'del', 'strike'].map((tag) => [tag, { strike: true }] as const),
  ...['code', 'pre'].map((tag) => [tag, { code: true }] as const),
]);
const PARAGRAPHS = /^(?:p|h[1-6]|pre|blockquote|[uo]l|table|hr)$/;
const LINES = /^(?:li|tr|div|section|dt|dd)$/;
const UNSEEN = /^(?:script|style|head|title|template)$/;

// Links are checked once their variables have been filled in.
const markdown = Object.assign(markdownIt({ breaks: true }), { normalizeLink: (url: string) => url });

/** Reduces Markdown or HTML to the styles that every chat has. Headings become bold, and lists get bullets or numbers. */
export function toSpans(text: string, format: TextFormat): Span[] {
  if (format === 'plain') return text ? [{ text }] : [];
  // Without paragraphs of its own, HTML is taken as chats take it: a line break in the text is one in the message.
  const keepsLines = format === 'html' && !/<(?:p|br|div|li)\b/i.test(text);
  const writer = new SpanWriter();
  writer.writeAll(
    fromHtml(format === 'html' ? text : markdown.render(text), { fragment: true }).children,
    {},
    keepsLines,
  );
  return writer.spans;
}

class SpanWriter {
  readonly spans: Span[] = [];
  /** The line breaks that are owed before the next text. */
  private breaks = 0;
  private marker = '';
  /** For each open list, the number of its next item, or `null` if it has bullets. */
  private readonly lists: Array<number | null> = [];

  writeAll(nodes: HtmlNode[], style: Style, keepsLines: boolean): void {
    for (const node of nodes) {
      if (node.type === 'text') this.writeText(node.value, style, keepsLines);
      if (node.type === 'element' && !UNSEEN.test(node.tagName)) this.writeElement(node, style, keepsLines);
    }
  }

  private writeElement(
    { tagName, properties, children }: Extract<HtmlNode, { type: 'element' }>,
    outer: Style,
    keepsLines: boolean,
  ): void {
    const link = tagName === 'img' ? properties.src : tagName === 'a' ? properties.href : undefined;
    const style = {
      ...outer,
      ...STYLES.get(tagName),
      ...(typeof link === 'string' && { href: outer.href ?? link }),
    };
    const isList = tagName === 'ul' || tagName === 'ol';
    const breaks = PARAGRAPHS.test(tagName) ? (this.lists.length > 0 ? 1 : 2) : Number(LINES.test(tagName));
    this.breaks = tagName === 'br' ? this.breaks + 1 : Math.max(this.breaks, breaks);
    if (isList) this.lists.push(tagName === 'ol' ? Number(properties.start ?? 1) : null);
    if (tagName === 'li') this.startItem();
    if (tagName === 'img') this.writeText(String(properties.alt || link || ''), style, false);
    if (tagName === 'td' || tagName === 'th') this.writeText(' ', outer, false);
    this.writeAll(children, style, keepsLines || tagName === 'pre');
    if (isList) this.lists.pop();
    this.breaks = Math.max(this.breaks, breaks);
  }

  private startItem(): void {
    const number = this.lists.at(-1) ?? null;
    this.marker = '  '.repeat(Math.max(0, this.lists.length - 1)) + (number === null ? '• ' : `${number}. `);
    if (number !== null) this.lists[this.lists.length - 1] = number + 1;
  }

  private writeText(value: string, style: Style, keepsLines: boolean): void {
    const startsLine = this.breaks > 0 || this.spans.length === 0;
    let text = keepsLines ? value : value.replace(/[ \t\r\n]+/g, ' ');
    if (keepsLines && style.code) text = text.replace(/\n$/, '');
    if (!keepsLines && (startsLine || this.spans.at(-1)?.text.endsWith(' '))) text = text.replace(/^ /, '');
    if (!text) return;
    const last = this.spans.at(-1);
    if (last && this.breaks > 0 && !last.code) last.text = last.text.replace(/ $/, '');
    const lead = (this.spans.length > 0 ? '\n'.repeat(this.breaks) : '') + this.marker;
    if (lead) this.spans.push({ text: lead });
    this.spans.push({ ...style, text });
    this.breaks = 0;
    this.marker = '';
  }
}
