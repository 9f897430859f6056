import { isDay } from '../roadmap/privacy.js';
import { withoutPadding } from '../text/characters.js';

/** What may stand around a date on a line of its own, as in "_Released on 10 March 2026_". */
const AROUND_DATE =
  /^[\s#>*_(`\p{So}\p{Mn}-]*(?:(?:released?|published)(?:\s(?:on|at|date))?|date)?[\s:*_]*|[\s*_)`\p{So}]+$/giu;
const MAX_DATE_LINE_LENGTH = 200;
/** The first line, or the second if the first is only a link, such as one to compare two versions. */
const DATE_LINE = /^((?:\[[^\]\n]{1,100}\]\([^)\n]{1,500}\)[ \t]*\n\s*)?)(.*)/;

const withoutWordsAroundDate = (text: string) => text.replace(/<\/?\w+>/g, '').replace(AROUND_DATE, '');

/** Finds a release's date in the rest of its heading, or else at the top of its text, which then loses that line. */
export function separateDate(remark: string, text: string): { date: string; content: string } {
  const parts = remark
    .slice(0, MAX_DATE_LINE_LENGTH)
    .replace(/^[\s(/:,.–—-]+/, '')
    .split(/[()[\]]| [/|–—-] /)
    .map(withoutWordsAroundDate);
  const inHeading = parts.find(isDay);
  if (inHeading) return { date: inHeading, content: text };
  const [top = '', link = '', line = ''] = DATE_LINE.exec(text) ?? [];
  const below = line.length <= MAX_DATE_LINE_LENGTH ? withoutWordsAroundDate(line) : '';
  return isDay(below)
    ? { date: below, content: withoutPadding(link + withoutPadding(text.slice(top.length))) }
    : { date: parts.find(Boolean) ?? '', content: text };
}
