import { type FilterImplOptions, filters, type Liquid, toValue } from 'liquidjs';
import { DateTime } from 'luxon';
import { markEncoded, unmask, withoutMarks } from './masking.js';

type Filter = Extract<FilterImplOptions, (...values: never[]) => unknown>;

const ENCODERS = ['url_encode', 'cgi_escape', 'uri_escape'];
/** These go by a text's characters, and must not count the marks of an encoded one. */
const MEASURES = ['size', 'base64_encode', 'sha256', 'hmac_sha256'];
const CUTTERS = ['truncate', 'slice'];
const DATE_FILTERS = ['date', 'date_to_xmlschema', 'date_to_rfc822', 'date_to_string', 'date_to_long_string'];
/** A number of seconds, or a time that is followed by its offset or zone. */
const INSTANT = /^\d+$|:\d\d(?:\.\d+)?\s*(?:[ap]m\s*)?(?:z\b|[+-]\d|utc|gmt|[ecmp][sd]t\b)/i;

/** Makes Liquid's own filters agree with Copper's links and with the site's clock. */
export function adaptFilters(engine: Liquid, timeZone: string): Liquid {
  const adapt = (
    name: string,
    before: (value: unknown) => unknown,
    after: (result: unknown, value: unknown) => unknown = (result) => result,
  ) =>
    engine.registerFilter(name, function (value: unknown, ...rest: unknown[]) {
      return after((filters[name] as Filter).call(this, before(toValue(value)), ...rest), value);
    });
  // What `capture` has collected is already masked.
  const plain = (value: unknown) => (typeof value === 'string' ? unmask(value) : value);
  for (const name of ENCODERS) adapt(name, plain, (encoded) => markEncoded(String(encoded)));
  adapt('url_decode', plain);
  const isEncoded = (value: unknown): value is string =>
    typeof value === 'string' && withoutMarks(value) !== value;
  const unmarked = (value: unknown) => (isEncoded(value) ? withoutMarks(value) : value);
  for (const name of MEASURES) adapt(name, (value) => plain(unmarked(value)));
  for (const name of CUTTERS)
    adapt(name, unmarked, (cut, value) => (isEncoded(value) ? markEncoded(String(cut)) : cut));
  for (const name of DATE_FILTERS) adapt(name, (value) => onClockOf(timeZone, plain(value)));
  return engine;
}

/** Liquid reads a day or a time without a zone on the server's clock, and would then show another. */
function onClockOf(zone: string, value: unknown): unknown {
  if (typeof value !== 'string' || INSTANT.test(value)) return value;
  const iso = DateTime.fromISO(value, { zone });
  const time = iso.isValid
    ? iso
    : DateTime.fromJSDate(new Date(value)).setZone(zone, { keepLocalTime: true });
  return time.isValid ? time.toJSDate() : value;
}
