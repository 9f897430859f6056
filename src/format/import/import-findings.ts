import { Findings } from '../findings/findings.js';

/**
 * Errors are never merged, so that each names its file and row. Warnings are merged within a file, and notices
 * across all files.
 */
export const newImportFindings = (): Findings =>
  new Findings(({ path }, severity) => {
    if (severity === 'notice') return '';
    return severity === 'error' ? path : path.slice(0, path.indexOf(':'));
  });
