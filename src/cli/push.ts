import { Command, Option } from 'commander';
import type { WhoAmIDto } from '../auth/auth.dto.js';
import { SPLITS } from '../format/import/sources.js';
import { OperatorError } from '../platform/operator-error.js';
import type { ChangelogImportDto } from '../portal/changelog/import/changelog-import.dto.js';
import type { ImportReportDto } from '../roadmap/transfer/transfer.dto.js';
import { callApi } from './api-client.js';
import { credentialsFor } from './credentials.js';
import { columnsOption, statusMapOption } from './mapping-options.js';
import { print, printJson, printWarnings } from './print.js';
import { toForm } from './push-files.js';

interface Options {
  site: string;
  url?: string;
  key?: string;
  team?: string;
  dryRun?: boolean;
  prune?: boolean;
  publish?: boolean;
  overwrite?: boolean;
  dateOrder?: string;
  encoding?: string;
  sheet?: string;
  split?: string;
  columns?: object;
  statusMap?: object;
  recursive?: boolean;
  changelog?: boolean;
  json?: boolean;
}

export const push = new Command('push')
  .description("import files as a site's manual items")
  .argument('<paths...>', 'folders of Markdown files, or Markdown, CSV, .xlsx, JSON or zip files')
  .addOption(new Option('--site <site>', "the site's slug or id").env('COPPER_SITE').makeOptionMandatory())
  .addOption(new Option('--url <url>', 'the Copper server').env('COPPER_URL'))
  .addOption(new Option('--key <key>', 'an API key with roadmap:write').env('COPPER_API_KEY'))
  .addOption(
    new Option('--team <team>', 'needed only with the session token of a member of several').env(
      'COPPER_TEAM',
    ),
  )
  .option('--dry-run', 'report what would happen, and change nothing')
  .option('--prune', 'mark the manual items removed that the files do not name')
  .option('--publish', "publish the items of a tracker's export, which are otherwise private")
  .option('--overwrite', 'let the files replace what was edited or deleted in Copper')
  .addOption(
    new Option('--date-order <order>', 'for a table with dates such as 03/04/2026').choices([
      'day-first',
      'month-first',
    ]),
  )
  .option('--encoding <name>', 'for files that are not Unicode (default: windows-1252)')
  .option('--sheet <name>', 'the sheet of a workbook (default: the first that has a header)')
  .addOption(new Option('--split <by>', 'make an item of each section or task of a file').choices(SPLITS))
  .addOption(columnsOption())
  .addOption(statusMapOption())
  .option('--recursive', "send the pages in a folder's subfolders too")
  .addOption(
    new Option('--changelog', 'import a Keep a Changelog file as changelog entries').conflicts([
      'prune',
      'publish',
      'split',
      'sheet',
      'columns',
      'statusMap',
      'dateOrder',
    ]),
  )
  .option('--json', 'print the report as JSON')
  .action(async (paths: string[], options: Options) => {
    const { url, key: token } = await credentialsFor(options);
    const { site, dryRun, prune, publish, dateOrder, encoding, sheet, split, columns, statusMap } = options;
    const body = await toForm(paths, options.recursive ?? false);
    const team = options.team || (await onlyTeam(url, token));
    const given = Object.entries({
      dryRun,
      prune,
      publish,
      overwrite: options.overwrite,
      dateOrder,
      encoding,
      sheet,
      split,
      columns,
      statusMap,
    });
    const query = new URLSearchParams(
      given.flatMap(([name, value]): Array<[string, string]> =>
        value ? [[name, typeof value === 'string' ? value : JSON.stringify(value)]] : [],
      ),
    );
    const imports = options.changelog ? 'changelog-imports' : 'roadmap-imports';
    const route = `/teams/${encodeURIComponent(team)}/sites/${encodeURIComponent(site)}/${imports}?${query.toString()}`;
    const report = await callApi<ImportReportDto | ChangelogImportDto>(url, route, { token, body });

    if (options.json) printJson(report);
    else printReport(report);
    if (report.skipped > 0) process.exitCode = 1;
  });

async function onlyTeam(url: string, token: string): Promise<string> {
  const { teams } = await callApi<WhoAmIDto>(url, '/auth/whoami', { token });
  if (teams.length === 1 && teams[0]) return teams[0].id;
  throw new OperatorError(`Choose a team with --team: ${teams.map(({ slug }) => slug).join(', ')}.`);
}

function printReport(report: ImportReportDto | ChangelogImportDto): void {
  const { created, updated, unchanged, skipped, dryRun } = report;
  for (const entry of report.entries) {
    const name = 'release' in entry ? entry.release : (entry.path ?? entry.slug);
    const details = Object.entries({
      'changes:': entry.changes.filter((field) => field !== 'sourceStatus'),
      'overwrites edits:': entry.overwritten,
      'keeps edits:': entry.kept,
    }).flatMap(([label, fields]) =>
      fields.length > 0
        ? `${label} ${fields.map((field) => (field === 'removed' ? 'deletion' : field)).join(', ')}`
        : [],
    );
    if (entry.outcome !== 'unchanged' || details.length > 0)
      print(`${entry.outcome.padEnd(8)} ${name}${details.length > 0 ? ` (${details.join('; ')})` : ''}`);
  }
  printWarnings(report);
  const isRoadmap = 'tools' in report;
  if (isRoadmap) printReading(report);
  else print(`\n${dryRun ? 'Would be' : 'Newly'} published: ${report.becomingPublic}`);
  const counts = Object.entries({
    created,
    updated,
    unchanged,
    skipped,
    ...(isRoadmap && { removed: report.removed }),
  }).map(([outcome, count]) => `${count} ${outcome}`);
  print(`\n${counts.join(', ')}${dryRun ? '. This was a dry run: nothing was changed.' : ''}`);
}

function printReading({
  tools,
  columns,
  statuses,
  becomingPublic,
  portalEnabled,
  unpublished,
  newUnpublished,
  ...report
}: ImportReportDto): void {
  const used = columns.filter(({ field }) => field !== 'ignore');
  const lines = {
    Recognized: tools.join(', '),
    Columns: used.map(({ name, field }) => `${name} → ${field}`).join(', '),
    Statuses: statuses.map(({ word, status }) => `${word} → ${status}`).join(', '),
    Private: String(report.private),
    'Private because they come from a tracker':
      unpublished > 0 ? `${unpublished} (${newUnpublished} new). Add --publish to publish them.` : '',
    'Becoming public': `${becomingPublic}${portalEnabled ? '' : ', once the portal is on'}`,
  };
  print('');
  for (const [label, text] of Object.entries(lines)) if (text) print(`${label}: ${text}`);
}
