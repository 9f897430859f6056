import { parse, TomlError } from 'smol-toml';
import { LIMITS } from '../../limits.js';
import type { JsonObject } from '../../text/json.js';
import { type ParsedFrontmatter, unquote, withoutConflicts } from './yaml.js';

export function readToml(toml: string): ParsedFrontmatter {
  const parsed = parseToml(toml);
  if (!(parsed instanceof TomlError)) return { fields: parsed, fault: null };
  const reason = parsed.message.replace(/^Invalid TOML document: |\n.*/gs, '');
  return { fields: readClearKeys(toml), fault: { line: parsed.line - 1, reason } };
}

function parseToml(toml: string): JsonObject | TomlError {
  try {
    const fields = parse(toml, { maxDepth: LIMITS.depth, integersAsBigInt: 'asNeeded' });
    // A date becomes the text that it was written as.
    return JSON.parse(
      JSON.stringify(fields, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
    ) as JsonObject;
  } catch (error) {
    if (error instanceof TomlError) return error;
    // Dotted keys can nest deeper than the stack.
    if (error instanceof RangeError) return new TomlError('it is nested too deeply', { toml, ptr: 0 });
    throw error;
  }
}

/** Rescues what it can from invalid TOML by parsing each line on its own. */
function readClearKeys(toml: string): JsonObject {
  const pairs = toml.split('\n').flatMap((line): Array<[string, unknown]> => {
    const [, key, value = ''] = /^ {0,20}([\w-]{1,200}) ?[=:](.*)$/.exec(line) ?? [];
    if (key === undefined) return [];
    const parsed = parseToml(line);
    return [[key, parsed instanceof TomlError ? unquote(value) : parsed[key]]];
  });
  return withoutConflicts(pairs);
}
