import { Injectable } from '@nestjs/common';
import { toIsoDay } from '../../format/values/calendar.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { clickRateOf, toMessageSummary, WITHOUT_BODY } from '../messages/message.dto.js';
import type { MessagingStatsDto, MessagingStatsQuery, MessagingTotalsDto } from './messaging-stats.dto.js';
import { UNRATED_SOURCES } from '../deliveries/delivery-ledger.js';

const TOP_MESSAGES = 10;

function totalsOf(rows: Row.MessagingDay[], subscribers: number): MessagingTotalsDto {
  const sum = (
    name: Exclude<keyof MessagingTotalsDto, 'subscribers' | 'clickRate'> | 'unratedSent' | 'unratedClicked',
  ) => rows.reduce((total, row) => total + row[name], 0);
  const sent = sum('sent');
  const clicked = sum('clicked');
  return {
    subscribers,
    subscribed: sum('subscribed'),
    unsubscribed: sum('unsubscribed'),
    sent,
    failed: sum('failed'),
    delivered: sum('delivered'),
    shown: sum('shown'),
    clicked,
    clickRate: clickRateOf({ sent: sent - sum('unratedSent'), clicked: clicked - sum('unratedClicked') }),
  };
}

@Injectable()
export class MessagingStatsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  get(scope: SiteScope, { days, channel }: MessagingStatsQuery): Promise<MessagingStatsDto> {
    const dates = Array.from({ length: days }, (_, index) =>
      toIsoDay(addMs(this.clock.now(), (index + 1 - days) * DAY)),
    );
    const start = new Date(dates[0] ?? 0);
    const where = { ...siteKey(scope), channel };
    return this.db.readSnapshot(async (tx) => {
      const sums = await tx.messagingDay.groupBy({
        by: ['channel'],
        where,
        _sum: { subscribed: true, unsubscribed: true },
        orderBy: { channel: 'asc' },
      });
      const channels = sums.map((row) => ({
        channel: row.channel as ChannelKind,
        devices: (row._sum.subscribed ?? 0) - (row._sum.unsubscribed ?? 0),
      }));
      const rows = await tx.messagingDay.findMany({ where: { ...where, date: { gte: start } } });
      const top = await tx.message.findMany({
        where: {
          ...siteKey(scope),
          sent: { gt: 0 },
          source: { notIn: UNRATED_SOURCES },
          OR: [{ startedAt: { gte: start } }, { status: 'ongoing', updatedAt: { gte: start } }],
        },
        orderBy: [{ clicked: 'desc' }, { sent: 'desc' }, { id: 'desc' }],
        take: TOP_MESSAGES,
        omit: WITHOUT_BODY,
      });
      const totals = totalsOf(
        rows,
        channels.reduce((sum, { devices }) => sum + devices, 0),
      );
      const byDate = new Map<string, Row.MessagingDay[]>(dates.map((date) => [date, []]));
      for (const row of rows) byDate.get(toIsoDay(row.date))?.push(row);
      let subscribers = totals.subscribers - totals.subscribed + totals.unsubscribed;
      return {
        ...totals,
        channels: channels.filter(({ devices }) => devices > 0),
        days: [...byDate].map(([date, ofDay]) => {
          const day = totalsOf(ofDay, 0);
          subscribers += day.subscribed - day.unsubscribed;
          return { date, ...day, subscribers };
        }),
        topMessages: top.map(toMessageSummary),
      };
    });
  }
}
