import { Drop, Liquid, toValue } from 'liquidjs';
import { withCommas } from '../../format/limits.js';
import { NOBODY, type Reader } from './content.js';
import { mask } from './masking.js';

const MAX_OUTPUT = 100_000;

const engineFor = (strictVariables: boolean) =>
  new Liquid({
    // Without this, `include` would read the server's files.
    templates: Object.create(null) as Record<string, string>,
    strictVariables,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    renderLimit: 200,
    memoryLimit: 1_000_000,
    timezoneOffset: 0,
    outputEscape: (value) => mask(asText(value)),
  });

const STRICT = engineFor(true);
const LENIENT = engineFor(false);

function asText(given: unknown): string {
  const value: unknown = toValue(given);
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(asText).join('');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** People differ in their properties, so one that is missing is no mistake of the template's. */
class AnyProperties extends Drop {
  override liquidMethodMissing(): null {
    return null;
  }
}

/** Gives a function that fills in a template. With `isStrict`, it throws for a variable that has no value. */
export function liquidFor(
  vars: object,
  site: object,
  person: Reader,
  isStrict: boolean,
): (template: string) => string {
  const engine = isStrict ? STRICT : LENIENT;
  const scope = {
    ...vars,
    site,
    person: person === NOBODY ? { ...person, properties: new AnyProperties() } : person,
  };
  return (template) => {
    const output = String(engine.parseAndRenderSync(template, { ...scope }));
    if (output.length > MAX_OUTPUT)
      throw new Error(`the result has more than ${withCommas(MAX_OUTPUT)} characters`);
    return output;
  };
}
