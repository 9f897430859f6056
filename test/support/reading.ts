import { collectCandidates } from '../../src/format/import/collect.js';
import { identityOf } from '../../src/format/import/identity.js';
import { matchItems } from '../../src/format/import/match.js';
import { readUpload } from '../../src/format/import/read-upload.js';
import { newSurvey } from '../../src/format/import/survey.js';
import { unpackUpload } from '../../src/format/import/unpack.js';
import { inMemory } from '../../src/format/import/zip.js';
import { newImportFindings } from '../../src/format/import/import-findings.js';
import { openReply, readModules } from '../../src/format/reply/read-reply.js';
import { toStatusWords } from '../../src/format/roadmap/vocabulary.js';
import { anItem, withItems } from './replies.js';

/** Reads a JSON value, or bytes, as a sync would. */
export function read(reply, { statusMap = {}, token = null, contentType = 'application/json' } = {}) {
  const bytes = Buffer.isBuffer(reply) ? reply : Buffer.from(JSON.stringify(reply));
  const opened = openReply({ bytes, contentType }, token);
  const reading = readModules(opened, statusMap);
  const warnings = [...opened.warnings, ...reading.findings.list()];
  return {
    ...reading,
    modules: opened.modules,
    items: reading.roadmaps.content?.items,
    warnings,
    codes: warnings.map(({ code }) => code),
  };
}

export function readOne(fields, options?) {
  const { items, ...rest } = read(withItems(anItem(fields)), options);
  return { item: items?.[0], ...rest };
}

export function failureOf(reply, options?) {
  try {
    read(reply, options);
  } catch ({ code, message }) {
    return { code, message };
  }
  return null;
}

/** Reads files, given as { name: text or bytes }, as an import into an empty site would. */
export async function readFiles(files, options = {}) {
  const uploaded = Object.entries(files).map(([name, content]) => inMemory(name, Buffer.from(content)));
  const survey = newSurvey();
  const parts = [];
  for await (const part of unpackUpload(uploaded, { maxBytes: Infinity, ...options }, survey))
    parts.push(part);
  const findings = newImportFindings();
  const candidates = await collectCandidates(parts, options, findings, survey);
  const matches = matchItems(candidates.map(identityOf), []);
  const reading = readUpload(
    candidates.map((candidate, index) => ({ ...candidate, match: matches[index] })),
    {
      statusWords: toStatusWords(options.statusMap ?? {}),
      privateFolders: survey.privateFolders,
      publish: options.publish,
    },
  );
  const serious = findings.list().filter(({ severity }) => severity !== 'notice');
  return {
    ...reading,
    tools: [...survey.tools],
    columns: Object.fromEntries([...survey.columns.values()].map(({ name, field }) => [name, field])),
    serious,
    codes: serious.map(({ code }) => code),
    notices: findings.list().filter(({ severity }) => severity === 'notice'),
  };
}
