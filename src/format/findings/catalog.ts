import { inMebibytes, LIMITS, withCommas } from '../limits.js';

export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Rule {
  severity: Severity;
  /** What is wrong. `{}` stands for the value that was found. */
  problem: string;
  /** What Copper did about it. A finding can override this text. */
  action: string;
  fix: string;
}

const rule = (severity: Severity) => (problem: string, action: string, fix: string) => ({
  severity,
  problem,
  action,
  fix,
});
const error = rule('error');
const warning = rule('warning');
const notice = rule('notice');

const USE_A_STATUS =
  "Use proposed, in-progress, completed or paused, or add the word to the site's statusMap.";
const USE_ISO_DAY = 'Write the date as YYYY-MM-DD.';
const LEFT_EMPTY = 'The field was left empty.';
const ITEM_SKIPPED = 'The item was not imported; an earlier version of it stays as it was.';
const MODULE_SKIPPED = 'The module was not imported; its earlier data stays as it was.';

const ENVELOPE = {
  content_type: notice(
    'The reply is JSON, but its Content-Type is {}.',
    'It was read as JSON.',
    'Send Content-Type: application/json.',
  ),
  encoding_guessed: warning(
    'The text is not UTF-8 and does not name its encoding.',
    'It was read as Windows-1252, which garbles Cyrillic, Greek and other letters that are not Western European.',
    'Use UTF-8, or name the charset of a reply or the encoding of an import.',
  ),
  encoding_damaged: warning(
    'Some bytes are not valid UTF-8.',
    'They were replaced with "\uFFFD".',
    'Cut text between characters, not at a byte count.',
  ),
  encoding_mislabelled: notice(
    'The reply declares the charset {}, but its bytes are UTF-8.',
    'It was read as UTF-8.',
    'Declare charset=utf-8.',
  ),
  text_repaired: notice(
    'Text holds a NUL or half of a surrogate pair.',
    'NUL was dropped, and half characters were replaced with "\uFFFD".',
    'Cut text between characters, or leave summary out: Copper derives it.',
  ),
  token_in_reply: warning(
    'The reply holds the token that Copper sent.',
    'It was replaced with "[redacted]".',
    'Keep the token out of the reply, and change it if others have seen it.',
  ),
  legacy_envelope: notice(
    'The reply has its items at the top level, as /api/roadmap does.',
    'They were read as the roadmaps module.',
    'Nest them under modules.roadmaps and add "version": 1.',
  ),
  envelope_field: notice(
    'A required field of the envelope is {}.',
    'The reply was read without it.',
    'Send site, fetchedAt (an ISO timestamp) and "version": 1.',
  ),
  version_as_text: notice('The version is the text {}.', 'It was read as 1.', 'Send the number 1.'),
  unknown_module: notice(
    'Copper does not know the module {}.',
    'It was ignored.',
    'Nothing, unless it is a misspelling of roadmaps or blog.',
  ),
  redirected: notice(
    'The endpoint has moved for good to {}.',
    'The redirect was followed.',
    'Save that URL in the integration.',
  ),
};

const MODULES = {
  module_invalid: error('The module cannot be read: {}.', MODULE_SKIPPED, 'Send it as { "items": [...] }.'),
  module_missing: warning(
    'The reply has no roadmaps module, but the site has {}.',
    'They stay for 24 hours and are then marked removed.',
    'Restore the module, or confirm the removal. To remove all items at once, send an empty list.',
  ),
  blog_missing: notice(
    'The reply has no blog module any more.',
    'The last figures are still served.',
    'Restore the module if the site still has a blog.',
  ),
  too_many_items: error(
    `There are {}, and a site holds at most ${withCommas(LIMITS.items)}.`,
    'None of them was imported; the earlier items stay as they were.',
    'Leave old items out, or split them between sites.',
  ),
};

const ITEMS = {
  item_unreadable: error(
    'The item cannot be read: {}.',
    ITEM_SKIPPED,
    'Give each item a slug, a title and a description, all as text.',
  ),
  description_too_large: error(
    `The description is {}, and the limit is ${inMebibytes(LIMITS.descriptionBytes)}.`,
    ITEM_SKIPPED,
    'Link to images instead of embedding them.',
  ),
  duplicate_slug: error(
    'The slug {} is used more than once.',
    'The first entry was imported, and this one was not.',
    'Give each entry a slug of its own.',
  ),
  slug_conflict: error(
    'A manual item has the slug {}.',
    "The manual item stays, and the endpoint's was not imported.",
    'Hand the manual item over to the endpoint, or change one of the slugs.',
  ),
  slug_missing: notice(
    'The entry has no slug.',
    'One was made from the title.',
    'Send a slug, or a change of title will look like a new entry.',
  ),
  title_from_heading: notice('The item has no title.', 'Its first heading was used.', 'Add a title.'),
  title_missing: notice('The entry has no title.', 'Its slug was used.', 'Add a title.'),
  title_too_long: warning(
    `The title {} is longer than ${withCommas(LIMITS.titleCharacters)} characters.`,
    'It was cut.',
    'Move the detail to the description.',
  ),
  status_synonym: notice('The status is {}.', 'It was read as the status of that meaning.', USE_A_STATUS),
  status_given_up: warning(
    'The status {} means that the work was given up, which Copper has no status for.',
    'It was read as paused.',
    USE_A_STATUS,
  ),
  status_unknown: warning(
    'The status {} is not one that Copper knows.',
    'It was read as proposed.',
    USE_A_STATUS,
  ),
  status_missing: warning(
    'The item has no status.',
    'It was read as proposed.',
    'Add a status: proposed, in-progress, completed or paused.',
  ),
  priority_synonym: notice(
    'The priority is {}.',
    'It was read as the priority of that meaning.',
    'Use low, medium, high or critical.',
  ),
  priority_unknown: warning(
    'The priority {} is not one that Copper knows.',
    LEFT_EMPTY,
    'Use low, medium, high or critical.',
  ),
  date_format: notice('The date is written as {}.', 'It was read as the day that it names.', USE_ISO_DAY),
  date_ambiguous: warning('The date {} can be read in more than one way.', LEFT_EMPTY, USE_ISO_DAY),
  date_invalid: warning('The date {} does not name a day.', LEFT_EMPTY, USE_ISO_DAY),
  date_missing: notice('The item has no date.', LEFT_EMPTY, 'Add a date, or start the slug with YYYY-MM-DD.'),
  private_unclear: warning(
    'The value {} does not say whether the item is private.',
    'The item was made private.',
    'Use true or false.',
  ),
  phase_invalid: warning('The phase {} is not a number.', LEFT_EMPTY, 'Use a number, such as 2.'),
  tag_dropped: warning(
    'The tag {} cannot be kept.',
    'It was dropped.',
    `Send a list of at most ${LIMITS.tags} texts, each of at most ${LIMITS.tagCharacters} characters.`,
  ),
  tasks_recounted: notice(
    'The task counts {} differ from the task list in the description.',
    'The tasks in the description were counted.',
    'Leave tasks out: Copper counts them.',
  ),
  tasks_invalid: warning(
    'The task counts {} do not add up.',
    'They were dropped.',
    'Send whole numbers with completed at most total, or a task list in the description.',
  ),
};

const BLOG = {
  count_invalid: warning(
    `The value {} is not a whole number from 0 to ${withCommas(LIMITS.count)}.`,
    LEFT_EMPTY,
    'Send a whole number.',
  ),
  timestamp_invalid: warning(
    'The value {} is not a timestamp.',
    LEFT_EMPTY,
    'Send an ISO timestamp, such as 2026-03-10T09:00:00Z.',
  ),
  text_invalid: warning('The value {} is not text.', LEFT_EMPTY, 'Send one string.'),
  list_invalid: warning('The value {} is not a list.', 'It was ignored.', 'Send a JSON array.'),
  list_too_long: error(
    `The list has {}, and the limit is ${withCommas(LIMITS.articles)}.`,
    'It was not imported; the earlier entries stay as they were.',
    'Send only the newest entries. totalArticles may still count them all.',
  ),
  article_unreadable: error(
    'The article cannot be read: {}.',
    'It was not imported.',
    'Send each article as an object with a slug and a title.',
  ),
  category_invalid: warning(
    'The category {} has no name or no valid count, or repeats a name.',
    'It was dropped.',
    'Send each category once, as { "name": "News", "count": 3 }.',
  ),
  history_point_invalid: warning(
    'The history point {} has no valid date or total, or repeats a date.',
    'It was dropped.',
    'Send each day once, as { "date": "2026-03-01", "totalArticles": 42 }.',
  ),
};

const FILES = {
  file_unreadable: error(
    'The file cannot be read: {}.',
    'It was skipped.',
    'Upload Markdown, CSV, TSV, .xlsx or JSON, or a zip of them.',
  ),
  name_encoding_guessed: warning(
    "The file's name in the zip is not UTF-8, and the zip does not name its encoding.",
    'It was read as code page 850, which garbles letters that are not Western European.',
    'If the name is wrong, choose its encoding, or upload the files without a zip.',
  ),
  row_unreadable: error(
    'The row has {}.',
    'It was skipped.',
    'Put quotes around cells that hold the separator, and write a quote inside a cell as two.',
  ),
  synced_item: error(
    'The slug {} belongs to a synced item.',
    'It was not imported.',
    'Edit the item on the site, take it over, or use another slug.',
  ),
  frontmatter_invalid: warning(
    'The frontmatter is not valid: {}.',
    'The keys that are clear were read.',
    'Put quotes around values that hold ": " or start with a symbol, and give each key once.',
  ),
  column_ignored: notice(
    'Copper has no field for the column or key {}.',
    'It was ignored.',
    'If it holds a field, map it in the preview or with the columns option.',
  ),
  date_guessed: warning(
    "The date {} has a two-digit year, or is a spreadsheet's day number.",
    'The likeliest day was taken.',
    USE_ISO_DAY,
  ),
  row_ignored: warning(
    'The row starts with {} and has no status, so it is taken for a footer.',
    'It was ignored.',
    'Delete the row, or give it a status if it is an item.',
  ),
  title_ambiguous: error(
    'Several items have this title, and nothing says which of them this is.',
    'It was not imported.',
    "Add a slug column with the item's slug.",
  ),
  key_reused: notice(
    "The number is also that of an item from an earlier import, but the two files' titles do not agree.",
    'It was imported as a new item.',
    'If they are the same item, add a slug column. For GitHub, export the url field too.',
  ),
  title_column_chosen: notice(
    'Several columns could hold the title, and {} is the most specific.',
    'It was used.',
    'If that is wrong, map another column to title.',
  ),
  title_cut: warning(
    'The title {} has a number sign with a space after it, which starts a comment in YAML.',
    'The title ends before it.',
    'Put quotes around the title.',
  ),
  status_not_shipped: warning(
    'The status {} does not mean here that the item has shipped.',
    'It was read as paused.',
    'If that is wrong, map the word in the preview or with the statusMap option.',
  ),
  private_by_path: notice(
    'The page is kept from being published by {}.',
    'The item was made private.',
    'To publish it, move or rename the file, or edit that section.',
  ),
  private_kept: notice(
    'The item was made private in Copper, and the file does not mark it so.',
    'It stays private.',
    'To publish it, edit the item.',
  ),
  private_earlier: notice(
    'The item was marked as private before, and the table has no column that says otherwise.',
    'It stays private.',
    'To publish it, edit the item, or import a table with that column.',
  ),
  file_ignored: notice('The file is not an item: {}.', 'It was ignored.', 'Nothing.'),
  sheet_chosen: notice(
    'The first sheet with a header is {}.',
    'Only that sheet was read.',
    'To read another, name it with the sheet option.',
  ),
  mapping_unused: warning(
    'No file has the column {}.',
    'Its mapping had no effect.',
    'Check the spelling against the columns in the report.',
  ),
  export_incomplete: warning(
    'The export holds only {} items.',
    'They were imported, and no item was removed.',
    'Export again with a higher --limit.',
  ),
  split_offered: notice(
    'The file seems to hold a whole roadmap.',
    'It was read as one item.',
    'To make an item of each section or each task, import it with split=sections or split=tasks.',
  ),
  changelog_file: warning(
    'The file seems to be a changelog.',
    'It was read as one item.',
    'To make a changelog entry of each release, import it as a changelog.',
  ),
  release_unreadable: warning(
    'The heading {} names no version.',
    'Its section was ignored.',
    'Write it as "## [1.2.0] - 2026-03-10", if it is a release.',
  ),
  release_withheld: warning(
    'The release cannot be published: {}.',
    'It was imported as a draft.',
    'Give it a date as YYYY-MM-DD, or publish the draft by hand.',
  ),
  release_skipped: error(
    'The release cannot be imported: {}.',
    'It was skipped.',
    'Give each version one section, and shorten a long one.',
  ),
  deletion_kept: notice(
    'An earlier import brought {}, and the team has since deleted it, or given it another version number.',
    'It is not created again.',
    'To bring it back, import with the overwrite option.',
  ),
  entry_kept: notice(
    'The changelog has an entry for the release {} that was written or edited by hand.',
    'That entry stays as it is.',
    'To replace it, import with the overwrite option.',
  ),
  prune_skipped: warning(
    'Something that could not be read may name more items.',
    'No item was removed.',
    'Mend the errors, and import again.',
  ),
};

const FEATUREBASE = {
  crawl_incomplete: error(
    'The posts do not add up: {}.',
    'Those that were seen were imported, and no item was removed.',
    'Nothing, if it clears: posts that change during a crawl cause it.',
  ),
  status_by_type: notice(
    'The status {} is not one that Copper knows by name.',
    'It was read by its type.',
    "Add the name to the site's statusMap if that is wrong.",
  ),
};

/** Every warning that Copper can give. The codes are stable, and docs/reference/warnings.md lists them. */
export const RULES = {
  ...ENVELOPE,
  ...MODULES,
  ...ITEMS,
  ...BLOG,
  ...FILES,
  ...FEATUREBASE,
} satisfies Record<string, Rule>;

export type WarningCode = keyof typeof RULES;
