/** The version of a changelog's changes that have none yet. */
export const UNRELEASED = 'Unreleased';
