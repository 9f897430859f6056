import { ReadFailure } from '../failure.js';
import { describeValue, type Location } from '../findings/findings.js';
import { MODULE_NAMES, type ModuleName, reportsAnError } from '../module-reading.js';
import { Fields, isBlank, isList, isObject, type JsonObject } from '../text/json.js';
import { readInstant } from '../values/dates.js';
import { readNumber } from '../values/scalars.js';

export interface Envelope {
  /** The modules that Copper knows, as they were sent. */
  modules: Partial<Record<ModuleName, unknown>>;
  /** The roadmap's path within the reply, for use in warnings. */
  roadmapsPath: string;
}

const EXPECTED = 'Send { "site", "fetchedAt", "version": 1, "modules": { … } }.';
const NAMED_UNKNOWN_MODULES = 20;

export function openEnvelope(document: unknown, place: Location): Envelope {
  if (!isObject(document)) {
    throw invalid(`The reply is ${isList(document) ? 'a list' : describeValue(document)}, not an object.`);
  }
  const fields = new Fields(document);
  const isLegacy = isBlank(fields.get('modules')) && isList(fields.get('items'));
  checkVersion(fields.get('version'), isLegacy, place.field('version'));

  const sent = isLegacy ? { roadmaps: { items: fields.get('items') } } : readModulesField(document, fields);
  const modules = knownModules(sent, place.field('modules'));
  if (reportsAnError(fields) && Object.values(modules).every(isEmptyModule)) {
    throw new ReadFailure(
      'invalid_envelope',
      "The reply reports an error and holds no data. Check the site's logs.",
    );
  }

  if (isLegacy) place.field('items').report('legacy_envelope');
  if (isBlank(fields.get('site'))) place.field('site').report('envelope_field', { reason: 'missing' });
  const fetchedAt = fields.get('fetchedAt');
  if (readInstant(fetchedAt) === null) {
    place
      .field('fetchedAt')
      .report('envelope_field', { reason: isBlank(fetchedAt) ? 'missing' : 'not a timestamp' });
  }
  return { modules, roadmapsPath: isLegacy ? '' : 'modules.roadmaps' };
}

function checkVersion(version: unknown, isLegacy: boolean, place: Location): void {
  if (isBlank(version)) {
    if (!isLegacy) place.report('envelope_field', { reason: 'missing' });
  } else if (readNumber(version) !== 1) {
    throw new ReadFailure(
      'unsupported_version',
      `The reply has version ${describeValue(version)}, and Copper reads version 1. Send "version": 1, or upgrade Copper.`,
    );
  } else if (version !== 1) {
    place.report('version_as_text', { value: version });
  }
}

function readModulesField(document: JsonObject, fields: Fields): JsonObject {
  const modules = fields.get('modules');
  if (isObject(modules)) return modules;
  // PHP writes an empty map as [].
  if (isList(modules) && modules.length === 0) return {};
  if (modules !== undefined)
    throw invalid(`The reply's "modules" is ${describeValue(modules)}, not an object.`);
  throw invalid(
    `The reply has no "modules". Its keys are ${describeValue(Object.keys(document).slice(0, 10))}.`,
  );
}

function knownModules(sent: JsonObject, place: Location): Envelope['modules'] {
  const fields = new Fields(sent);
  const knownKeys = MODULE_NAMES.map((name) => fields.keyOf(name));
  const unknownKeys = Object.keys(sent).filter((key) => !knownKeys.includes(key));
  unknownKeys.forEach((key, index) => {
    place.report('unknown_module', { value: key, variant: index < NAMED_UNKNOWN_MODULES ? key : '' });
  });
  const modules = MODULE_NAMES.map((name) => [name, fields.get(name) ?? null] as const);
  return Object.fromEntries(modules.filter(([, module]) => module !== null));
}

function isEmptyModule(module: unknown): boolean {
  if (isList(module)) return module.length === 0;
  return isObject(module) ? Object.values(module).every(isEmptyModule) : !module;
}

const invalid = (problem: string) => new ReadFailure('invalid_envelope', `${problem} ${EXPECTED}`);
