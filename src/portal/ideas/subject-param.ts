import { createParamDecorator } from '@nestjs/common';
import type { Subject } from '../../ideas/subject.js';
import { requestOf } from '../../platform/access/access.js';

/** Injects the idea or the item that a route below `ideas/:id` or `items/:id` names. */
export const SubjectParam = createParamDecorator((_: unknown, context): Subject => {
  const { routeOptions, params } = requestOf(context);
  return {
    kind: routeOptions.url?.includes('/ideas/:id') ? 'idea' : 'item',
    id: (params as { id: string }).id,
  };
});
