import { meaningsOf, type StatusWords } from '../../roadmap/vocabulary.js';

export const PERIOD =
  /^(?:[qh]\d\b|\d{4}\b|v?\d+\.[\dx]|v\d+\b|(?:phase|milestone|version|release|sprint) v?\d|(?:short|mid|medium|long|near)[ -]term)/i;
const PERIOD_IN_WORDS =
  /^(?:the v?\d+\.\d|(?:the |a )?(?:this|next|last|future|later) (?:release|version|sprint|week|month|quarter|year)s?\b|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d|(?:january|february|march|april|may|june|july|august|september|october|november|december|so far|later)$)/i;

/** As in "Done in v1.4", "Planned for Q3" and "In progress – 2027". */
const STATUS_THEN_PERIOD = [
  /^(.{1,40}?)(?: [–—-])? (?:in|for|since|with|by|on|as of) (.+)$/is,
  /^(.{1,40}?) (?:[–—-] )?((?:[vqh]?\d|so far).*)$/is,
];
/** As in "v1.4 (shipped)", "Q3: in progress", "v1.2 – released 2026-03-01" and "Phase 2 ✅ complete". */
const PERIOD_THEN_STATUS =
  /^(.{1,100})(?: [–—-] |: | [([]| \p{So}\p{Mn}? ?)([^()[\]]{1,40}?)(?: (?:on )?\d[\d./-]+)?[)\]]?$/su;
const PERIOD_THEN_TICK = /^(.{1,100}?) ?[✅✔☑]\p{Mn}?$/su;

export interface StatusHeading {
  /** The status, as the heading writes it. */
  word: string;
  /** The version or the time that the heading names beside it. */
  period?: string;
}

/** Reads a heading that names a status. "Open in new tab" names none, because no version or time follows. */
export function readStatusHeading(heading: string, statusWords: StatusWords): StatusHeading | undefined {
  const word = statusIn(heading, statusWords);
  if (word) return { word };

  const [, before, after] = PERIOD_THEN_STATUS.exec(heading) ?? [];
  const splits = [
    ...STATUS_THEN_PERIOD.map((form) => form.exec(heading)?.slice(1) ?? []),
    [after, before],
    ['Done', PERIOD_THEN_TICK.exec(heading)?.[1]],
  ];
  for (const [status = '', period = ''] of splits) {
    const found = (PERIOD.test(period) || PERIOD_IN_WORDS.test(period)) && statusIn(status, statusWords);
    if (found)
      return { word: found, period: /^so far$/i.test(period) ? undefined : period.replace(/ \(.*/s, '') };
  }
  return undefined;
}

/** The status word of a text such as "🚧 In progress (Q3)". */
export function statusIn(text: string, statusWords: StatusWords): string | undefined {
  const word = text
    .replace(/^[^\p{L}]+|[(:].*/gsu, '')
    .replace(/^recently /i, '')
    .replace(/ (?:features|items|work)\b/i, '')
    .trim();
  const { mapped, plain, isGivenUp } = meaningsOf(word, statusWords);
  return (mapped ?? plain) || isGivenUp || /^now$/i.test(word) ? word : undefined;
}
