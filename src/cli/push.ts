import { constants, openAsBlob } from 'node:fs';
import { access, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Command, Option } from 'commander';
import type { WhoAmIDto } from '../auth/auth.dto.js';
import { isSystemFile, kindOfFile } from '../format/import/file-kinds.js';
import { OperatorError } from '../platform/operator-error.js';
import type { ImportReportDto } from '../roadmap/transfer/transfer.dto.js';
import { callApi } from './api-client.js';
import { credentialsFor } from './credentials.js';
import { print, printJson, printWarnings } from './print.js';

interface Options {
  site: string;
  url?: string;
  key?: string;
  team?: string;
  dryRun?: boolean;
  prune?: boolean;
  dateOrder?: string;
  encoding?: string;
  json?: boolean;
}

export const push = new Command('push')
  .description("import files as a site's manual items")
  .argument('<paths...>', 'folders of Markdown files, or Markdown, CSV, JSON or zip files')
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
  .addOption(
    new Option('--date-order <order>', 'for a table with dates such as 03/04/2026').choices([
      'day-first',
      'month-first',
    ]),
  )
  .option('--encoding <name>', 'for files that are not Unicode (default: windows-1252)')
  .option('--json', 'print the report as JSON')
  .action(async (paths: string[], options: Options) => {
    const { url, key: token } = await credentialsFor(options);
    const { site, dryRun = false, prune = false, dateOrder = '', encoding = '' } = options;
    const body = await toForm(paths);
    const team = options.team || (await onlyTeam(url, token));
    const query = new URLSearchParams({ dryRun: String(dryRun), prune: String(prune), dateOrder, encoding });
    const route = `/teams/${encodeURIComponent(team)}/sites/${encodeURIComponent(site)}/roadmap-imports?${query.toString()}`;
    const report = await callApi<ImportReportDto>(url, route, { token, body });

    if (options.json) printJson(report);
    else printReport(report);
    if (report.skipped > 0) process.exitCode = 1;
  });

async function toForm(paths: string[]): Promise<FormData> {
  const form = new FormData();
  for (const path of paths) {
    try {
      for (const file of await filesAt(path)) {
        // An export can be gigabytes, so it is read only as it is sent.
        await access(file, constants.R_OK);
        form.append('files', await openAsBlob(file), basename(file));
      }
    } catch (error) {
      throw new OperatorError(`${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
  }
  if (!form.has('files')) throw new OperatorError(`There is no Markdown file in ${paths.join(' or ')}.`);
  return form;
}

/** A folder gives the Markdown files directly in it, as it does for an endpoint. */
async function filesAt(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path)).filter(
    (name) => kindOfFile(name) === 'markdown' && !isSystemFile(name),
  );
  return names.sort().map((name) => join(path, name));
}

async function onlyTeam(url: string, token: string): Promise<string> {
  const { teams } = await callApi<WhoAmIDto>(url, '/auth/whoami', { token });
  if (teams.length === 1 && teams[0]) return teams[0].id;
  throw new OperatorError(`Choose a team with --team: ${teams.map(({ slug }) => slug).join(', ')}.`);
}

function printReport(report: ImportReportDto): void {
  const { created, updated, unchanged, skipped, removed, dryRun } = report;
  for (const { outcome, path, slug } of report.entries) {
    if (outcome !== 'unchanged') print(`${outcome.padEnd(8)} ${path ?? slug}`);
  }
  printWarnings(report);
  const counts = Object.entries({ created, updated, unchanged, skipped, removed }).map(
    ([outcome, count]) => `${count} ${outcome}`,
  );
  print(`\n${counts.join(', ')}${dryRun ? '. This was a dry run: nothing was changed.' : ''}`);
}
