import type { Warning } from '../format/findings/findings.js';

type PrintedWarning = Pick<Warning, 'path' | 'slug' | 'message'> & { severity: string; code: string };

/** Replaces control characters, so that text from a site or a file cannot send escape sequences to the terminal. */
export function print(line = ''): void {
  console.log(line.replace(/[^\P{Cc}\n]/gu, '\uFFFD'));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function printWarnings({
  warnings,
  omittedWarnings,
}: {
  warnings: PrintedWarning[];
  omittedWarnings: number;
}): void {
  for (const { severity, code, path, slug, message } of warnings) {
    const where = [path && `at ${path}`, slug && `(${slug})`].filter(Boolean).join(' ');
    print(
      `\n${`${severity} ${code} ${where}`.trimEnd().replaceAll('\n', ' ')}\n  ${message.replaceAll('\n', ' ')}`,
    );
  }
  if (omittedWarnings > 0) print(`\n…and ${omittedWarnings} more.`);
}

export const pluralize = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
