import { createReadStream } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { ReadFailure } from '../format/failure.js';
import { SEVERITIES, type Severity } from '../format/findings/catalog.js';
import { LIMITS } from '../format/limits.js';
import { tooLarge } from '../format/reply/parse-body.js';
import { openReply, type Reading, readModules, type Reply } from '../format/reply/read-reply.js';
import { type Report, reportFailure, reportModules } from '../format/reply/report.js';
import { reportReply } from '../format/reply/report-reply.js';
import type { StatusMap } from '../format/roadmap/item.js';
import {
  AUTH_MODES,
  type AuthMode,
  checkEndpoint,
  checkUrl,
  DEFAULT_TIMEOUT_SECONDS,
  MAX_TIMEOUT_SECONDS,
} from '../integrations/endpoint.js';
import { Clock } from '../platform/clock.js';
import { OperatorError } from '../platform/operator-error.js';
import { EVERY_NETWORK } from '../platform/outbound/address-policy.js';
import { readAtMost } from '../platform/read-at-most.js';
import { withSpool } from '../platform/spool.js';
import { statusMapOption } from './mapping-options.js';
import { pluralize, print, printJson, printWarnings } from './print.js';

interface Options {
  authMode?: AuthMode;
  authName?: string;
  token?: string;
  timeout: number;
  statusMap?: StatusMap;
  strict?: boolean;
  json?: boolean;
}

export const check = new Command('check')
  .description('read an endpoint or a saved reply as a sync would, and report every fault')
  .argument('<source>', 'a URL, a JSON file, or - for standard input')
  .addOption(
    new Option('--auth-mode <mode>', 'how to send the token (default: bearer, given a token)').choices(
      AUTH_MODES,
    ),
  )
  .option('--auth-name <name>', 'the header or query parameter (default: x-api-key or api_key)')
  .addOption(new Option('--token <token>', "the endpoint's token").env('COPPER_TOKEN'))
  .option('--timeout <seconds>', 'for the whole reply', parseTimeout, DEFAULT_TIMEOUT_SECONDS)
  .addOption(statusMapOption())
  .option('--strict', 'exit with 1 on warnings too')
  .option('--json', 'print the report, and the items and blog as they were read, as JSON')
  .action(async (source: string, options: Options) => {
    const { report, reading } = await inspect(source, options);
    if (options.json) printJson(toJson(report, reading));
    else printReport(report);
    const isFatal = ({ severity }: { severity: Severity }) =>
      severity === 'error' || (options.strict && severity === 'warning');
    if (report.error || report.warnings.some(isFatal)) process.exitCode = 1;
  });

async function inspect(source: string, options: Options): Promise<{ report: Report; reading?: Reading }> {
  try {
    const { reply, token } = /^https?:\/\//i.test(source)
      ? await download(source, options)
      : { reply: await readFile(source), token: null };
    const opened = openReply(reply, token);
    const reading = readModules(opened, options.statusMap);
    return {
      report: reportReply(reportModules(reading), [...opened.warnings, ...reading.findings.list()]),
      reading,
    };
  } catch (error) {
    if (error instanceof ReadFailure) return { report: reportFailure(error) };
    throw error;
  }
}

async function download(url: string, options: Options): Promise<{ reply: Reply; token: string | null }> {
  const authMode = options.authMode ?? (options.token ? (options.authName ? 'header' : 'bearer') : 'none');
  const endpoint = checkEndpoint({
    url: checkUrl(url),
    authMode,
    authName: options.authName ?? null,
    token: authMode === 'none' ? null : (options.token ?? null),
    timeoutSeconds: options.timeout,
  });
  // Loaded here, so that the other commands start without got.
  const { OutboundClient } = await import('../platform/outbound/outbound-client.js');
  const { fetchEndpoint } = await import('../sync/fetch/fetch-endpoint.js');
  const { readProxySettings } = await import('../platform/config/environment.js');
  // Private addresses are allowed here, because the user owns the machine and most often checks a site on localhost.
  const client = new OutboundClient(EVERY_NETWORK, readProxySettings(process.env));
  return withSpool(async (body) => {
    const { reply } = await fetchEndpoint(endpoint, { client, clock: new Clock(), body });
    return { reply: { ...reply, bytes: await body.read() }, token: endpoint.token };
  });
}

async function readFile(path: string): Promise<Reply> {
  const bytes = await readAtMost(path === '-' ? process.stdin : createReadStream(path), LIMITS.bytes).catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw new OperatorError(
        `The file cannot be read (${code}). Give a JSON file, or a URL that starts with http:// or https://.`,
      );
    },
  );
  if (!bytes) throw tooLarge();
  return { bytes };
}

function toJson(report: Report, reading?: Reading): object {
  return {
    ...report,
    warnings: report.warnings.map((warning) => ({ ...warning, key: undefined })),
    items: reading?.roadmaps.state === 'read' ? reading.roadmaps.content.items : null,
    blog: reading?.blog.state === 'read' ? { ...reading.blog.content, unreadableSlugs: undefined } : null,
  };
}

function printReport(report: Report): void {
  if (!report.modules) return print(`failed ${report.error?.code}\n  ${report.error?.message}`);
  for (const [name, { status, imported, skipped }] of Object.entries(report.modules)) {
    const read = `${pluralize(imported, name === 'blog' ? 'article' : 'item')} read${skipped > 0 ? `, ${skipped} skipped` : ''}`;
    print(`${name.padEnd(9)} ${status === 'absent' || status === 'invalid' ? status : read}`);
  }
  printWarnings(report);
  const tally = SEVERITIES.map((severity) =>
    pluralize(report.warnings.filter((each) => each.severity === severity).length, severity),
  );
  print(`\n${report.status}: ${tally.join(', ')}`);
}

function parseTimeout(text: string): number {
  const seconds = Number(text);
  if (seconds >= 1 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give 1 to ${MAX_TIMEOUT_SECONDS} seconds.`);
}
