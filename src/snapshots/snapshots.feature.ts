import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { type DerivedColumn, ERASED_WITH_TEAM } from '../platform/features/table.js';
import { unpack } from './packing.js';

const MODULES: DerivedColumn = {
  name: 'modules',
  column: 'packed_modules',
  convert: (packed) => unpack(packed as Uint8Array),
};

export default defineFeature({
  events: {
    'snapshot.created': defineEvent<{ snapshot: { number: number } }>({
      label: 'New snapshot',
      needs: ['sync:read'],
      isDefault: true,
      chatLine: ({ snapshot }) => `New content, kept as snapshot ${snapshot.number}`,
      isMinor: true,
    }),
  },
  tables: {
    snapshots: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'snapshots',
        columns: ['id', 'site_id', 'number', MODULES, 'created_at', 'fetched_at'],
        size: 'size_bytes',
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
