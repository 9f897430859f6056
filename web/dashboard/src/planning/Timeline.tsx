import { useState, type CSSProperties } from 'react';
import { Link } from 'wouter';
import type { Item } from '../api/client';
import { DAY, dayAt, dayFromToday, dayName, number, STATUS_NAMES } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, PagedResult, QueryResult, ShowMore } from '../ui/states';
import { isOverdue } from './fields';
import { useEditedItems } from './item-edits';
import { itemPath, useSummary, type Filters } from './queries';
import { SelectBox } from './selection';
import { usePlanningState } from './state';

const MONTHS = 6;
const SITES_PER_STEP = 10;
const MONTH_NAME = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric', timeZone: 'UTC' });

function monthAfter(month: string, count: number): number {
  const date = new Date(`${month}-01`);
  return date.setUTCMonth(date.getUTCMonth() + count);
}

/** Where a time is on the axis, as a CSS percentage. */
type Axis = (time: number) => string;

/** Each item is a bar from its date to its target date. With only one of the two, it is a dot. */
export function Timeline({ filters }: { filters: Filters }) {
  const { values, set } = usePlanningState();
  const [shownSites, setShownSites] = useState(SITES_PER_STEP);
  const monthOf = (time: number) => dayAt(time).slice(0, 7);
  const from = /^[12]\d{3}-(?:0[1-9]|1[0-2])$/.test(values.from ?? '')
    ? (values.from ?? '')
    : monthOf(monthAfter(dayFromToday(0).slice(0, 7), -2));
  const start = monthAfter(from, 0);
  const end = monthAfter(from, MONTHS);
  const months = Array.from({ length: MONTHS }, (_, index) => monthAfter(from, index));
  const axis: Axis = (time) => `${(100 * (Math.min(Math.max(time, start), end) - start)) / (end - start)}%`;
  const inPeriod = {
    ...filters,
    scheduledFrom: [dayAt(start), filters.scheduledFrom ?? ''].sort()[1],
    scheduledUntil: dayAt(end - DAY),
  };
  const summary = useSummary(inPeriod);
  const today = Date.parse(dayFromToday(0)) + DAY / 2;

  const actions = (
    <>
      <button data-repeats onClick={() => set({ from: monthOf(monthAfter(from, -MONTHS / 2)) })}>
        Earlier
      </button>
      <button onClick={() => set({ from: '' })}>Today</button>
      <button data-repeats onClick={() => set({ from: monthOf(monthAfter(from, MONTHS / 2)) })}>
        Later
      </button>
    </>
  );
  return (
    <Panel title={MONTH_NAME.formatRange(start, end - DAY)} actions={actions}>
      <QueryResult query={summary}>
        {({ bySite }) =>
          bySite.length === 0 ? (
            <Empty title="No item has a date in these months">
              Give items a target date, or look earlier or later.
            </Empty>
          ) : (
            <>
              <div
                className="timeline"
                style={{ '--today': today > start && today < end ? axis(today) : '-9px' } as CSSProperties}
              >
                <div className="months" aria-hidden="true">
                  <div className="track">
                    {months.map((month) => (
                      <small key={month} style={{ left: axis(month) }}>
                        {new Date(month).toLocaleDateString(undefined, { month: 'short', timeZone: 'UTC' })}
                      </small>
                    ))}
                  </div>
                </div>
                {bySite.slice(0, shownSites).map(({ siteId, name, items }) => (
                  <section key={siteId}>
                    <h3>
                      {name} <span className="muted">{number(items)}</span>
                    </h3>
                    <SiteRows filters={{ ...inPeriod, site: [siteId] }} axis={axis} />
                  </section>
                ))}
              </div>
              {bySite.length > shownSites && (
                <ShowMore onClick={() => setShownSites(shownSites + SITES_PER_STEP)} />
              )}
            </>
          )
        }
      </QueryResult>
      <small>
        A bar runs from an item&apos;s date to its target date, and a dot marks an item with only one of them.
        The line is today.
      </small>
    </Panel>
  );
}

function SiteRows({ filters, axis }: { filters: Filters; axis: Axis }) {
  const items = useEditedItems({ ...filters, sort: 'targetDate', limit: 15 });
  return (
    <PagedResult query={items} empty={null}>
      {(rows) => (
        <ul>
          {rows.map((item) => (
            <TimelineRow key={item.id} item={item} axis={axis} />
          ))}
        </ul>
      )}
    </PagedResult>
  );
}

function TimelineRow({ item, axis }: { item: Item; axis: Axis }) {
  const days = [...new Set([item.date, item.targetDate])].filter((day) => day !== null).sort();
  const [first, last = first] = days.map(Date.parse);
  const label = `${STATUS_NAMES[item.status]}, ${days.map(dayName).join(' to ')}${isOverdue(item) ? ', overdue' : ''}`;
  return (
    <li>
      <div className="name">
        <SelectBox item={item} />
        <Link href={itemPath(item)} dir="auto">
          {item.title}
        </Link>
      </div>
      <div className="track">
        {first !== undefined && last !== undefined && (
          <span
            className={`status ${item.status}`}
            data-overdue={isOverdue(item) || undefined}
            role="img"
            aria-label={label}
            title={label}
            style={{ left: axis(first), width: `calc(${axis(last + DAY)} - ${axis(first)})` }}
          />
        )}
      </div>
    </li>
  );
}
