const FENCE = /^ {0,20}(`{3,}|~{3,})/;
const STATEMENT = /^(?:import[ {]|export )/;
/** Docusaurus reads .md files as MDX too. In those, only an import of its own is certain to be code. */
const THEME_IMPORT = /^import [^\n]{1,200} from ['"]@(?:theme|site|docusaurus)[/-][^\n]*$/;
const COMPONENT_TAG = /`[^`\n]*`|<\/?[A-Z][\w.]*(?:\s(?:"[^"<]*"|\{[^{}<]*\}|[^<>"{])*)?\/?>/g;

/** Removes the imports, exports and component tags of MDX, except in code. What the components enclose stays. */
export function withoutMdxCode(text: string, isMdx: boolean): string {
  if (!isMdx && !/^import /m.test(text)) return text;
  const kept: string[] = [];
  let prose: string[] = [];
  const endProse = () => {
    if (prose.length > 0) kept.push(isMdx ? withoutComponentTags(prose.join('\n')) : prose.join('\n'));
    prose = [];
  };
  let fence: string | undefined;
  /** Within a statement, how many of its brackets are open. */
  let openBrackets: number | null = null;
  let previous = '';

  for (const line of text.split('\n')) {
    const marker = FENCE.exec(line)?.[1];
    const startsBlock = previous.trim() === '' || previous.startsWith('#');
    previous = line;
    if (!fence && isMdx && startsBlock && STATEMENT.test(line)) openBrackets ??= 0;
    if (openBrackets !== null) {
      // A statement reaches to the first blank line after all its brackets have closed.
      openBrackets += line.replace(/[^([{]+/g, '').length - line.replace(/[^)\]}]+/g, '').length;
      if (line.trim() === '' && openBrackets <= 0) openBrackets = null;
    } else if (fence ?? marker) {
      endProse();
      kept.push(line);
      fence = fence ? (marker?.startsWith(fence) ? undefined : fence) : marker;
    } else if (!THEME_IMPORT.test(line)) {
      prose.push(line);
    }
  }
  endProse();
  return kept.join('\n');
}

/** MDX has no indented code, so what was indented inside a component must not become that. */
function withoutComponentTags(text: string): string {
  let depth = 0;
  const dedent = (line: string) => {
    const shown = depth > 0 && !/^\s*(?:[-*+]|\d+\.) /.test(line) ? line.trimStart() : line;
    if (/^\s*<[A-Z][^<]*[^/]>\s?$/.test(line)) depth += 1;
    else if (/^\s*<\/[A-Z]/.test(line)) depth = Math.max(0, depth - 1);
    return shown;
  };
  return text
    .split('\n')
    .map(dedent)
    .join('\n')
    .replace(COMPONENT_TAG, (match) => (match.startsWith('`') ? match : ''));
}
