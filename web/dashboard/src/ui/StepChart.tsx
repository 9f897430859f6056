import { useLayoutEffect, useRef, useState } from 'react';
import { dayName, number } from '../ui/format';

export interface Series {
  name: string;
  points: Array<{ date: string; value: number }>;
}

const HEIGHT = 220;
const MARGIN = { top: 12, right: 12, bottom: 26, left: 44 };
const DAY = 86_400_000;

/** A round step that gives at most four gridlines above zero. */
function gridStep(highest: number): number {
  const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(highest / 4)));
  return [1, 2, 5, 10].map((each) => each * magnitude).find((step) => 4 * step >= highest) ?? 1;
}

/** Steps and not slopes, since nothing is known about the days between two points. */
export function StepChart({ series, describe }: { series: Series[]; describe: (value: number) => string }) {
  const frame = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(0);
  const [pointed, setPointed] = useState<number | null>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  const all = series.flatMap(({ points }) => points);
  const end = all.reduce((latest, { date }) => Math.max(latest, Date.parse(date)), 0);
  const start = all.reduce((earliest, { date }) => Math.min(earliest, Date.parse(date)), end - 7 * DAY);
  const highest = all.reduce((most, { value }) => Math.max(most, value), 1);
  const step = gridStep(highest);
  const lines = Math.ceil(highest / step);

  const span = width - MARGIN.left - MARGIN.right;
  const x = (time: number) => MARGIN.left + ((time - start) / (end - start)) * span;
  const y = (count: number) =>
    HEIGHT - MARGIN.bottom - (count / (lines * step)) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const dayAt = (time: number) => new Date(time).toISOString().slice(0, 10);
  const shownDay = dayAt(pointed ?? end);
  const totalOn = ({ points }: Series) => points.findLast(({ date }) => date <= shownDay)?.value;

  return (
    <figure className="chart" ref={frame}>
      <svg
        height={HEIGHT}
        role="img"
        aria-label={series
          .map(
            ({ name, points }) =>
              `${name}: from ${points[0]?.value} on ${dayName(points[0]?.date ?? null)} to ${points.at(-1)?.value}`,
          )
          .join('. ')}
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
                  {number(line * step)}
                </text>
              </g>
            ))}
            {(['start', 'middle', 'end'] as const).map((anchor, index) => (
              <text key={anchor} x={MARGIN.left + (span * index) / 2} y={HEIGHT - 6} textAnchor={anchor}>
                {dayName(dayAt(start + ((end - start) * index) / 2))}
              </text>
            ))}
            {pointed !== null && <line x1={x(pointed)} x2={x(pointed)} y1={MARGIN.top} y2={y(0)} />}
            {series.map(({ points }, index) => {
              const spots = points.map(({ date, value }) => [x(Date.parse(date)), y(value)] as const);
              return (
                <g key={index} className={`series-${index}`}>
                  <path
                    d={spots
                      .map(([left, top], at) => (at === 0 ? `M${left} ${top}` : `H${left}V${top}`))
                      .join('')}
                  />
                  <circle cx={spots.at(-1)?.[0]} cy={spots.at(-1)?.[1]} r={3.5} />
                </g>
              );
            })}
          </>
        )}
      </svg>
      <figcaption className="row">
        <span className="muted">{dayName(shownDay)}</span>
        {series.map((each, index) => {
          const total = totalOn(each);
          return (
            <span key={index} className={`legend series-${index}`}>
              {each.name}: {total === undefined ? 'not known' : describe(total)}
            </span>
          );
        })}
      </figcaption>
    </figure>
  );
}
