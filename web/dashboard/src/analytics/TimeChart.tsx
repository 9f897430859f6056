import { ChartFrame, type Marker, type Scales } from '../ui/ChartFrame';
import { dayAt, dayName, number } from '../ui/format';
import { type ChartSpan, clockTimeOf, UNIT_LENGTHS } from './period';

export interface TimeSeries {
  name: string;
  /** By the instant at which an hour, a day or a week starts. */
  values: Array<readonly [start: string, value: number | null]>;
}

interface Props {
  span: ChartSpan;
  markers: Marker[];
  series: TimeSeries[];
  /** Counts are bars, of which the later series are drawn over the first. Where there is no count, it is zero. */
  isCount?: boolean;
  describe?: (value: number | null) => string;
}

const HOURS = new Intl.DateTimeFormat(undefined, {
  weekday: 'short',
  hour: 'numeric',
  minute: '2-digit',
  timeZone: 'UTC',
});

export function TimeChart({
  span: { start, end, unit, timeZone },
  markers,
  series,
  isCount,
  describe = number,
}: Props) {
  const length = UNIT_LENGTHS[unit];
  const slotOf = (time: number) => start + Math.floor((Math.min(time, end - 1) - start) / length) * length;
  const nameOfTime = (time: number) =>
    unit === 'hour' ? HOURS.format(slotOf(time)) : dayName(dayAt(slotOf(time)));
  const plotted = series.map(({ name, values }) => {
    const points = new Map<number, number>();
    for (const [instant, value] of values) {
      const time = clockTimeOf(Date.parse(instant), timeZone);
      if (value === null || time < start || time >= end) continue;
      // The hour in which the clocks go back comes twice.
      points.set(slotOf(time), value + (isCount ? (points.get(slotOf(time)) ?? 0) : 0));
    }
    return { name, points };
  });
  const highest = Math.max(1, ...plotted.flatMap(({ points }) => [...points.values()]));
  // Errors are red wherever they are drawn.
  const colorOf = (name: string, index: number) =>
    /^(?:Errors|Failed)$/.test(name) ? 'series-bad' : `series-${index + 1}`;

  function draw({ x, y }: Scales) {
    const width = x(start + length) - x(start);
    const gap = Math.min(width / 5, 6);
    const middleOf = (time: number) => x(time) + width / 2;
    return plotted.map(({ name, points }, index) => (
      <g key={name} className={colorOf(name, index)}>
        {!isCount && (
          <path
            d={[...points]
              .map(([time, value]) => `${points.has(time - length) ? 'L' : 'M'}${middleOf(time)} ${y(value)}`)
              .join('')}
          />
        )}
        {[...points].map(([time, value]) =>
          isCount ? (
            <rect
              key={time}
              x={x(time) + gap / 2}
              width={width - gap}
              y={y(value)}
              height={y(0) - y(value)}
            />
          ) : (
            <circle key={time} cx={middleOf(time)} cy={y(value)} r={2.5} />
          ),
        )}
      </g>
    ));
  }

  const caption = (pointed: number | null) => (
    <>
      <span className="muted">
        {pointed === null
          ? `By ${unit}, in ${timeZone.replaceAll('_', ' ')}`
          : `${unit === 'week' ? 'Week of ' : ''}${nameOfTime(pointed)}`}
      </span>
      {plotted.map(({ name, points }, index) => (
        <span key={name} className={`legend ${colorOf(name, index)}`}>
          {name}
          {pointed !== null && `: ${describe(points.get(slotOf(pointed)) ?? (isCount ? 0 : null))}`}
        </span>
      ))}
    </>
  );
  const description = `${series.map(({ name }) => name).join(' and ')} by ${unit}, from ${nameOfTime(start)} to ${nameOfTime(end)}`;
  return <ChartFrame {...{ start, end, highest, description, nameOfTime, markers, draw, caption }} />;
}
