import { type FilterImplOptions, filters, type Liquid, toValue } from 'liquidjs';
import { DateTime } from 'luxon';
import { markEncoded, unmask } from './masking.js';

type Filter = Extract<FilterImplOptions, (...values: never[]) => unknown>;

const ENCODERS = ['url_encode', 'cgi_escape', 'uri_escape'];
const DATE_FILTERS = ['date', 'date_to_xmlschema', 'date_to_rfc822', 'date_to_string', 'date_to_long_string'];
/** A number of seconds, or a time that is followed by its offset or zone. */
const INSTANT = /^\d+$|:\d\d(?:\.\d+)?\s*(?:[ap]m\s*)?(?:z\b|[+-]\d|utc|gmt|[ecmp][sd]t\b)/i;

/** Makes Liquid's own filters agree with Copper's links and with the site's clock. */
export function adaptFilters(engine: Liquid, timeZone: string): Liquid {
  const adapt = (name: string, before: (value: unknown) => unknown, after = (result: unknown) => result) =>
    engine.registerFilter(name, function (value: unknown, ...rest: unknown[]) {
      return after((filters[name] as Filter).call(this, before(toValue(value)), ...rest));
    });
  // What `capture` has collected is already masked.
  const plain = (value: unknown) => (typeof value === 'string' ? unmask(value) : value);
  for (const name of ENCODERS) adapt(name, plain, (encoded) => markEncoded(String(encoded)));
  adapt('url_decode', plain);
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
