import { Injectable } from '@nestjs/common';
import { IntersectionType } from '@nestjs/swagger';
import { z } from 'zod';
import { PRIORITIES, STATUSES } from '../../format/roadmap/item.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct.js';
import { pageByKey, SORT_VALUE, type SortKey, sortNames } from '../../platform/database/keyset.js';
import { allOf, sql } from '../../platform/database/sql.js';
import { Input } from '../../platform/http/input.js';
import { mapPage, type Page, PageQuery, POSITION } from '../../platform/http/pagination.js';
import { found } from '../../platform/http/problem.js';
import { type ItemDetailDto, type ItemDto, toItemDetailDto, toItemDto } from '../item.dto.js';
import { type ItemRow, LISTED_COLUMNS, loadItemsById, withTasks } from '../store/stored-item.js';
import { ItemFilters, itemsMatching } from './item-filters.js';

type SortedRow = ItemRow & { sortTitle: string };

/** Each has an index on (team, key, id). */
const SORTS = {
  date: {
    column: 'item.date',
    type: 'date',
    value: SORT_VALUE.day,
    valueOf: (row) => row.date,
    isNullable: true,
  },
  updatedAt: {
    column: 'item.updated_at',
    type: 'timestamptz',
    value: SORT_VALUE.instant,
    valueOf: (row) => row.updatedAt.toISOString(),
  },
  createdAt: { column: 'item.id', type: 'uuid', value: POSITION.id, valueOf: (row) => row.id },
  title: { column: 'item.sort_title', type: 'text', value: SORT_VALUE.text, valueOf: (row) => row.sortTitle },
  status: {
    column: 'item.status',
    type: 'item_status',
    value: z.enum(STATUSES),
    valueOf: (row) => row.status,
  },
  priority: {
    column: 'item.priority',
    type: 'item_priority',
    value: z.enum(PRIORITIES),
    valueOf: (row) => row.priority,
    isNullable: true,
  },
  phase: {
    column: 'item.phase',
    type: 'float8',
    value: z.number(),
    valueOf: (row) => row.phase,
    isNullable: true,
  },
} satisfies Record<string, SortKey<SortedRow>>;

export class ItemsQuery extends IntersectionType(ItemFilters, PageQuery) {
  @Input.oneOf(sortNames(SORTS), { query: 'one', description: '`-date` by default. Empty values come last.' })
  sort: keyof typeof SORTS | `-${keyof typeof SORTS}` = '-date';
}

@Injectable()
export class ItemListService {
  constructor(private readonly db: Database) {}

  async list(scope: TeamScope, query: ItemsQuery): Promise<Page<ItemDto>> {
    const matching = await itemsMatching(this.db, scope, query);
    const rows = await pageByKey(SORTS, query, (range, orderAndLimit) =>
      queryDirect<SortedRow>(
        this.db,
        sql`
      SELECT ${LISTED_COLUMNS}, sort_title AS "sortTitle"
      FROM roadmap_items item WHERE ${allOf(matching, range)} ${orderAndLimit}`,
      ),
    );
    return mapPage(rows, (row) => toItemDto(withTasks(row)));
  }

  async get(scope: SiteScope, id: string): Promise<ItemDetailDto> {
    return toItemDetailDto(found((await loadItemsById(this.db, scope, [id])).get(id), 'item'));
  }
}
