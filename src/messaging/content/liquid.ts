import { LRUCache } from 'lru-cache';
import { Drop, Liquid, toValue } from 'liquidjs';
import { withCommas } from '../../format/limits.js';
import { NOBODY, type Reader } from './content.js';
import { mask, withoutMarks } from './masking.js';
import { adaptFilters } from './liquid-filters.js';

const MAX_OUTPUT = 100_000;

const engines = new LRUCache<string, Liquid>({ max: 50 });

function engineFor(strictVariables: boolean, timeZone: string): Liquid {
  const key = `${strictVariables} ${timeZone}`;
  const engine =
    engines.get(key) ??
    adaptFilters(
      new Liquid({
        // Without this, `include` would read the server's files.
        templates: Object.create(null) as Record<string, string>,
        strictVariables,
        strictFilters: true,
        lenientIf: true,
        ownPropertyOnly: true,
        renderLimit: 200,
        memoryLimit: 1_000_000,
        timezoneOffset: timeZone,
        outputEscape: (value) => mask(asText(value)),
      }),
      timeZone,
    );
  engines.set(key, engine);
  return engine;
}

function asText(given: unknown): string {
  const value: unknown = toValue(given);
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(asText).join('');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

const unmarked = <Values>(values: Values) => JSON.parse(withoutMarks(JSON.stringify(values))) as Values;

/** People differ in their properties, so one that is missing is no mistake of the template's. */
class AnyProperties extends Drop {
  override liquidMethodMissing(): null {
    return null;
  }
}

/** Gives a function that fills in a template. With `isStrict`, it throws for a variable that has no value. */
export function liquidFor(
  vars: object,
  { timeZone, ...site }: { timeZone: string },
  person: Reader,
  isStrict: boolean,
): (template: string) => string {
  const engine = engineFor(isStrict, timeZone);
  const scope = {
    ...unmarked(vars),
    site,
    person: person === NOBODY ? { ...person, properties: new AnyProperties() } : unmarked(person),
  };
  return (template) => {
    const output = String(engine.parseAndRenderSync(template, { ...scope }));
    if (output.length > MAX_OUTPUT)
      throw new Error(`the result has more than ${withCommas(MAX_OUTPUT)} characters`);
    return output;
  };
}
