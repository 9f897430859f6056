import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { RULES, SEVERITIES, type Severity, type WarningCode } from './catalog.js';

export const WARNING_MODULES = ['envelope', 'roadmaps', 'blog'] as const;
export type WarningModule = (typeof WARNING_MODULES)[number];

export interface Occurrence {
  path: string;
  slug: string | null;
  found: string | null;
}

/** One kind of problem. `path`, `slug` and `found` are those of its first occurrence. */
export interface Warning extends Occurrence {
  /** Identifies the same problem across syncs. */
  key: string;
  module: WarningModule;
  severity: Severity;
  code: WarningCode;
  action: string;
  fix: string;
  message: string;
  count: number;
  examples: Occurrence[];
}

export interface WarningList {
  warnings: Warning[];
  /** How many more there were than a run keeps. */
  omittedWarnings: number;
}

export interface Finding {
  /** The offending value. It is quoted in the message. */
  value?: unknown;
  /** In place of a value: what is wrong, in words. */
  reason?: string;
  action?: string;
  fix?: string;
  /** Findings with the same code are merged into one warning, unless they differ in this. */
  variant?: string;
}

/** A `Location` as plain data, which can be sent to another thread. */
export type SavedLocation = Pick<Location, 'module' | 'path' | 'slug' | 'group'>;

/** Several times what a report shows, so that the counts stay right when the findings of several parts are merged. */
const SAVED_WARNINGS = 5 * LIMITS.warnings;
const EXAMPLES = 10;
const SHOWN_CHARACTERS = 120;
const SHOWN_LINK_CHARACTERS = 500;

/** Collects the problems that a reading finds, and merges repeats of one problem into one warning. */
export class Findings {
  private readonly warnings = new Map<string, Warning>();
  private omitted = 0;

  /** Findings are merged only if `mergeKeyOf` returns the same value for them. */
  constructor(private readonly mergeKeyOf: (place: Location, severity: Severity) => string = () => '') {}

  /** For a file, `path` is its name followed by a colon. The names of fields are appended to it. */
  at(module: WarningModule, path: string, group = path): Location {
    return new Location(this, module, path, null, group);
  }

  restore({ module, path, slug, group }: SavedLocation): Location {
    return new Location(this, module, path, slug, group);
  }

  /** The findings as plain data, for `merge`. */
  save(): WarningList {
    const all = [...this.warnings.values()];
    return all.length > SAVED_WARNINGS
      ? capWarnings(all, SAVED_WARNINGS)
      : { warnings: all, omittedWarnings: 0 };
  }

  merge({ warnings, omittedWarnings }: WarningList): this {
    this.omitted += omittedWarnings;
    for (const warning of warnings) {
      const known = this.warnings.get(warning.key);
      const examples = [...(known?.examples ?? []), ...warning.examples].slice(0, EXAMPLES);
      this.warnings.set(warning.key, {
        ...(known ?? warning),
        count: (known?.count ?? 0) + warning.count,
        examples,
      });
    }
    return this;
  }

  /** What a report shows. */
  capped(): WarningList {
    const { warnings, omittedWarnings } = capWarnings(this.list());
    return { warnings, omittedWarnings: omittedWarnings + this.omitted };
  }

  add(place: Location, code: WarningCode, finding: Finding): void {
    const variant = shorten(finding.variant ?? '') + this.mergeKeyOf(place, RULES[code].severity);
    const key = [place.module, code, place.group, variant].join(':');
    const known = this.warnings.get(key);
    if (!known) this.warnings.set(key, toWarning(key, place, code, finding));
    else if (++known.count <= EXAMPLES) known.examples.push(toOccurrence(place, finding));
  }

  list(): Warning[] {
    return [...this.warnings.values()].map((warning) =>
      warning.count === 1
        ? warning
        : { ...warning, message: `${warning.message} Found ${warning.count} times.` },
    );
  }
}

/** A location in a reply or a file, at which readers report problems. */
export class Location {
  constructor(
    private readonly findings: Findings,
    readonly module: WarningModule,
    readonly path: string,
    readonly slug: string | null = null,
    /** Problems in the same field of a list's entries share a group, and are merged into one warning. */
    readonly group: string = path,
  ) {}

  get label(): string {
    return this.path.replace(/:$/, '');
  }

  field(name: string): Location {
    const path = this.path === '' ? name : `${this.path}${this.path.endsWith(':') ? ' ' : '.'}${name}`;
    return new Location(this.findings, this.module, path, this.slug, `${this.group}.${name}`);
  }

  entry(index: number): Location {
    return this.within(`[${index}]`);
  }

  /** A nested location whose problems are merged with those of its siblings. */
  within(suffix: string): Location {
    return new Location(this.findings, this.module, this.path + suffix, this.slug, this.group);
  }

  about(slug: string): Location {
    return new Location(this.findings, this.module, this.path, slug, this.group);
  }

  save(): SavedLocation {
    return { module: this.module, path: this.path, slug: this.slug, group: this.group };
  }

  report(code: WarningCode, finding: Finding = {}): void {
    this.findings.add(this, code, finding);
  }
}

/** Keeps the most severe warnings, up to the number that a run stores. */
export function capWarnings(warnings: Warning[], limit: number = LIMITS.warnings): WarningList {
  const gravestFirst = SEVERITIES.flatMap((severity) =>
    warnings.filter((each) => each.severity === severity),
  );
  return {
    warnings: gravestFirst.slice(0, limit),
    omittedWarnings: Math.max(0, warnings.length - limit),
  };
}

export function describeValue(value: unknown): string {
  return typeof value === 'string' ? `"${shorten(value)}"` : shorten(JSON.stringify(value ?? null));
}

function toOccurrence({ label: path, slug }: Location, { value, reason }: Finding): Occurrence {
  if (reason !== undefined) return { path, slug, found: shorten(reason, SHOWN_LINK_CHARACTERS) };
  if (value === undefined) return { path, slug, found: null };
  return { path, slug, found: typeof value === 'string' ? shorten(value) : describeValue(value) };
}

function toWarning(key: string, place: Location, code: WarningCode, finding: Finding): Warning {
  const { severity, problem } = RULES[code];
  const { action = RULES[code].action, fix = RULES[code].fix } = finding;
  const occurrence = toOccurrence(place, finding);
  const shown = typeof finding.value === 'string' ? describeValue(finding.value) : (occurrence.found ?? '');
  const message = `${problem.replace('{}', () => shown)} ${action} ${fix}`;
  const { module } = place;
  return {
    key,
    module,
    severity,
    code,
    ...occurrence,
    action,
    fix,
    message,
    count: 1,
    examples: [occurrence],
  };
}

function shorten(text: string, characters = SHOWN_CHARACTERS): string {
  const start = firstCharacters(text, characters);
  return start.length < text.length ? `${start}…` : text;
}
