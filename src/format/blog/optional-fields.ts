import type { WarningCode } from '../findings/catalog.js';
import type { Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { type Fields, isBlank, isList } from '../text/json.js';
import { readInstant } from '../values/dates.js';
import { readCount, readText } from '../values/scalars.js';

/** Reads optional fields. An invalid one is reported and dropped, and does not affect the others. */
export class OptionalFields {
  constructor(
    private readonly fields: Fields,
    private readonly place: Location,
  ) {}

  count(name: string): number | null {
    return this.read(name, readCount, 'count_invalid');
  }

  instant(name: string): string | null {
    return this.read(name, readInstant, 'timestamp_invalid');
  }

  text(name: string): string | null {
    return firstCharacters(this.read(name, readText, 'text_invalid') ?? '', LIMITS.titleCharacters) || null;
  }

  /**
   * Returns the entries with their locations. The result is empty if the list is absent, and `null` if it is
   * unreadable.
   */
  list(name: string): Array<[entry: unknown, place: Location]> | null {
    if (isBlank(this.fields.get(name))) return [];
    const entries = this.read(name, (value) => (isList(value) ? value : null), 'list_invalid');
    const place = this.place.field(name);
    if (entries && entries.length > LIMITS.articles) {
      place.report('list_too_long', { reason: `${withCommas(entries.length)} entries` });
      return null;
    }
    return entries && entries.map((entry, index) => [entry, place.entry(index)]);
  }

  private read<Value>(
    name: string,
    parse: (value: unknown) => Value | null,
    code: WarningCode,
  ): Value | null {
    const value = this.fields.get(name);
    if (isBlank(value)) return null;
    const parsed = parse(value);
    if (parsed === null) this.place.field(name).report(code, { value });
    return parsed;
  }
}
