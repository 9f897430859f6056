import type { ReactNode } from 'react';
import { number } from './format';

export interface Bar {
  label: ReactNode;
  /** Names the bar for a screen reader. */
  name: string;
  value: number;
  note?: string;
}

/** Compares a few values. The longest bar is that of the largest. */
export function Bars({ bars }: { bars: Bar[] }) {
  const largest = Math.max(1, ...bars.map(({ value }) => value));
  return bars.map(({ label, name, value, note = number(value) }, index) => (
    <div key={index} className="bar">
      <span>{label}</span>
      <span className="muted">{note}</span>
      <progress value={value} max={largest} aria-label={name} />
    </div>
  ));
}
