import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import { DAY, dayName } from './format';

/** Something that happened on a day, such as an item that shipped. */
export interface Marker {
  id: string;
  day: string;
  label: string;
  href: string;
}

export interface Scales {
  x: (time: number) => number;
  y: (value: number) => number;
}

interface Props {
  /** Times are drawn as in UTC, so a chart in another zone gives the times that its clocks show. */
  start: number;
  end: number;
  highest: number;
  description: string;
  nameOfTime: (time: number) => string;
  markers?: Marker[];
  draw: (scales: Scales) => ReactNode;
  /** Gets the time that the pointer is on, if it is on the chart. */
  caption: (pointed: number | null) => ReactNode;
}

const HEIGHT = 220;
const MARGIN = { top: 20, right: 12, bottom: 26, left: 44 };
const SHOWN_MARKERS = 12;
const COMPACT = new Intl.NumberFormat(undefined, { notation: 'compact' });

/** A round step that gives at most four gridlines above zero. */
function gridStep(highest: number): number {
  const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(highest / 4)));
  return [1, 2, 5, 10].map((each) => each * magnitude).find((step) => 4 * step >= highest) ?? 1;
}

/** The axes, the pointer and the markers that all charts over time share. */
export function ChartFrame({
  start,
  end,
  highest,
  description,
  nameOfTime,
  markers = [],
  draw,
  caption,
}: Props) {
  const frame = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(0);
  const [pointed, setPointed] = useState<number | null>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  const step = gridStep(highest);
  const lines = Math.ceil(highest / step);
  const span = width - MARGIN.left - MARGIN.right;
  const x = (time: number) => MARGIN.left + ((time - start) / (end - start)) * span;
  const y = (value: number) =>
    HEIGHT - MARGIN.bottom - (value / (lines * step)) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const shown = markers.filter(({ day }) => Date.parse(day) + DAY > start && Date.parse(day) <= end);
  const days = [...new Set(shown.map(({ day }) => day))].sort();

  return (
    <figure className="chart" ref={frame}>
      <svg
        height={HEIGHT}
        role="img"
        aria-label={description}
        onPointerMove={({ clientX, currentTarget }) => {
          const share = (clientX - currentTarget.getBoundingClientRect().left - MARGIN.left) / span;
          setPointed(start + Math.min(1, Math.max(0, share)) * (end - start));
        }}
        onPointerLeave={() => setPointed(null)}
      >
        {width > 0 && (
          <>
            {Array.from({ length: lines + 1 }, (_, line) => (
              <g key={line}>
                <line x1={MARGIN.left} x2={x(end)} y1={y(line * step)} y2={y(line * step)} />
                <text x={MARGIN.left - 8} y={y(line * step) + 4} textAnchor="end">
                  {COMPACT.format(line * step)}
                </text>
              </g>
            ))}
            {(['start', 'middle', 'end'] as const).map((anchor, index) => (
              <text key={anchor} x={MARGIN.left + (span * index) / 2} y={HEIGHT - 6} textAnchor={anchor}>
                {nameOfTime(start + ((end - start) * index) / 2)}
              </text>
            ))}
            {pointed !== null && <line x1={x(pointed)} x2={x(pointed)} y1={MARGIN.top} y2={y(0)} />}
            {draw({ x, y })}
            {days.map((day, index) => {
              const left = x(Math.min(end, Math.max(start, Date.parse(day) + DAY / 2)));
              return (
                <g key={day} className="marker">
                  <title>{shown.flatMap((each) => (each.day === day ? [each.label] : [])).join('\n')}</title>
                  <line x1={left} x2={left} y1={16} y2={y(0)} />
                  <circle cx={left} cy={8} r={8} />
                  <text x={left} y={12} textAnchor="middle">
                    {index + 1}
                  </text>
                </g>
              );
            })}
          </>
        )}
      </svg>
      <figcaption>
        <div className="row">{caption(pointed)}</div>
        <MarkerList markers={shown} isNumbered />
      </figcaption>
    </figure>
  );
}

/** Markers of one day share a number. */
export function MarkerList({ markers, isNumbered }: { markers: Marker[]; isNumbered?: boolean }) {
  if (markers.length === 0) return null;
  const sorted = markers.toSorted((a, b) => a.day.localeCompare(b.day));
  const days = [...new Set(sorted.map(({ day }) => day))];
  return (
    <div className="row markers">
      <span className="muted">Shipped:</span>
      {sorted.length > SHOWN_MARKERS && (
        <span className="muted">{sorted.length - SHOWN_MARKERS} earlier items, and</span>
      )}
      {sorted.slice(-SHOWN_MARKERS).map(({ id, day, label, href }) => (
        <span key={id}>
          {isNumbered && <b>{days.indexOf(day) + 1}</b>} <Link href={href}>{label}</Link>{' '}
          <span className="muted">{dayName(day)}</span>
        </span>
      ))}
    </div>
  );
}
