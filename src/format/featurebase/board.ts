import { toStorableText } from '../text/characters.js';
import { isObject, type Fields } from '../text/json.js';
import { readInstant } from '../values/dates.js';
import { entriesOf, fieldsOf, idOf, isSet, shortTextOf } from './fields.js';
import type { PostStats } from './post-stats.js';

const MAX_STATUSES = 200;
const MAX_ROADMAPS = 50;
const MAX_COLUMNS = 50;
const MAX_TEXT_LENGTH = 1_000;

/** What a portal says about itself. Only these fields are kept, because the reply also has its private settings. */
export type Board = ReturnType<typeof readBoard>;

/** What a crawl has seen besides the posts' content. */
export interface UpstreamState {
  board: Board;
  /** By upstream id. */
  posts: Record<string, PostStats>;
}

export function readBoard(organization: unknown, portal: string) {
  const fields = fieldsOf(organization);
  return {
    organization: {
      id: idOf(fields),
      slug: shortTextOf(fields.get('name')),
      name: shortTextOf(fields.get('displayName')),
      color: shortTextOf(fields.get('color')),
      url: portal,
      language: shortTextOf(fields.get('language')),
      createdAt: readInstant(fields.get('createdAt')),
      updatedAt: readInstant(fields.get('updatedAt')),
    },
    statuses: entriesOf(fields.get('postStatuses'), MAX_STATUSES).map((status) => ({
      id: idOf(status),
      name: shortTextOf(status.get('name')),
      color: shortTextOf(status.get('color')),
      type: shortTextOf(status.get('type'))?.toLowerCase() ?? null,
      isDefault: isSet(status.get('isDefault')),
    })),
    roadmaps: entriesOf(fields.get('roadmaps'), MAX_ROADMAPS)
      .filter((roadmap) => !isSet(roadmap.get('private')))
      .map(readRoadmapColumns),
  };
}

/** Roadmaps and their columns have `_id`, where everything else has `id`. */
const embeddedIdOf = (fields: Fields) => shortTextOf(fields.get('_id')) ?? idOf(fields);

function readRoadmapColumns(roadmap: Fields) {
  return {
    id: embeddedIdOf(roadmap),
    name: shortTextOf(roadmap.get('name')),
    slug: shortTextOf(roadmap.get('slug')),
    description: shortTextOf(roadmap.get('description'), MAX_TEXT_LENGTH),
    color: shortTextOf(roadmap.get('color')),
    columns: entriesOf(roadmap.get('items'), MAX_COLUMNS).map((column) => {
      const filter = shortTextOf(column.get('filter'), MAX_TEXT_LENGTH);
      const icon = column.get('icon');
      return {
        id: embeddedIdOf(column),
        title: shortTextOf(column.get('title')),
        color: shortTextOf(column.get('color')),
        icon: shortTextOf(isObject(icon) ? icon.value : icon, MAX_TEXT_LENGTH),
        filter,
        // Decoding can give a NUL, which Postgres cannot store.
        statusIds: new URLSearchParams(filter ?? '')
          .getAll('s')
          .flatMap((ids) => toStorableText(ids).split(','))
          .filter(Boolean),
      };
    }),
  };
}
