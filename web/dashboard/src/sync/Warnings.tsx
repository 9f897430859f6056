import type { ReactNode } from 'react';
import type { Warning } from '../api/client';
import { Badge } from '../ui/badges';
import { capitalized, MODULE_NAMES, number } from '../ui/format';

const TONES = { error: 'bad', warning: 'warn', notice: 'plain' } as const;

/** Warnings by module, each with its fix. `extra` adds what only the caller knows about one. */
export function Warnings<Entry extends Warning>({
  warnings,
  extra,
}: {
  warnings: Entry[];
  extra?: (warning: Entry) => ReactNode;
}) {
  return Object.entries(MODULE_NAMES).map(([module, name]) => {
    const own = warnings.filter((warning) => warning.module === module);
    return (
      own.length > 0 && (
        <div key={module} className="warnings">
          <h3>{name}</h3>
          <ul>
            {own.map((warning, index) => (
              <li key={index}>
                <Badge tone={TONES[warning.severity]}>{capitalized(warning.severity)}</Badge>
                <div>
                  <p>{warning.message.slice(0, warning.message.lastIndexOf(warning.fix))}</p>
                  <p>
                    <strong>Fix:</strong> {warning.fix}
                  </p>
                  <WarningLocations warning={warning} />
                  {extra?.(warning)}
                </div>
              </li>
            ))}
          </ul>
        </div>
      )
    );
  });
}

function WarningLocations({ warning: { count, examples } }: { warning: Warning }) {
  const places = examples.map(({ path, slug }, index) => (
    <small key={index}>
      {path && <code>{path}</code>} {slug}
    </small>
  ));
  if (count === 1) return places;
  return (
    <details>
      <summary>Found {number(count)} times</summary>
      {places}
    </details>
  );
}
