import { ChartFrame, type Marker, type Scales } from './ChartFrame';
import { DAY, dayAt, dayName } from './format';

export interface Series {
  name: string;
  points: Array<{ date: string; value: number }>;
}

interface Props {
  series: Series[];
  describe: (value: number) => string;
  markers?: Marker[];
}

/** Steps and not slopes, since nothing is known about the days between two points. */
export function StepChart({ series, describe, markers }: Props) {
  const all = series.flatMap(({ points }) => points);
  const end = all.reduce((latest, { date }) => Math.max(latest, Date.parse(date)), 0);

  const draw = ({ x, y }: Scales) =>
    series.map(({ points }, index) => {
      const spots = points.map(({ date, value }) => [x(Date.parse(date)), y(value)] as const);
      return (
        <g key={index} className={`series-${index}`}>
          <path
            d={spots.map(([left, top], at) => (at === 0 ? `M${left} ${top}` : `H${left}V${top}`)).join('')}
          />
          <circle cx={spots.at(-1)?.[0]} cy={spots.at(-1)?.[1]} r={3.5} />
        </g>
      );
    });

  function caption(pointed: number | null) {
    const shownDay = dayAt(pointed ?? end);
    return (
      <>
        <span className="muted">{dayName(shownDay)}</span>
        {series.map(({ name, points }, index) => {
          const total = points.findLast(({ date }) => date <= shownDay)?.value;
          return (
            <span key={index} className={`legend series-${index}`}>
              {name}: {total === undefined ? 'not known' : describe(total)}
            </span>
          );
        })}
      </>
    );
  }

  return (
    <ChartFrame
      start={all.reduce((earliest, { date }) => Math.min(earliest, Date.parse(date)), end - 7 * DAY)}
      end={end}
      highest={all.reduce((most, { value }) => Math.max(most, value), 1)}
      description={series
        .map(
          ({ name, points }) =>
            `${name}: from ${points[0]?.value} on ${dayName(points[0]?.date ?? null)} to ${points.at(-1)?.value}`,
        )
        .join('. ')}
      nameOfTime={(time) => dayName(dayAt(time))}
      {...{ markers, draw, caption }}
    />
  );
}
