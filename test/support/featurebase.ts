import { startEndpoint } from './endpoint.js';
import { answer } from './replies.js';

const STATUSES = [
  { id: 'review', name: 'In Review', type: 'reviewing', color: 'Gray', isDefault: true },
  { id: 'next', name: 'Coming Next...', type: 'active' },
  { id: 'doing', name: 'In Progress', type: 'active' },
  { id: 'party', name: 'Out the door', type: 'completed' },
];

export const aPost = (id, fields = {}) => ({
  id,
  slug: `post-${id}`,
  title: `Post ${id}`,
  content: '<p>Text</p>',
  date: '2026-04-13T10:00:00.000Z',
  upvotes: 1,
  in: 'doing',
  ...fields,
});

/** A portal that pages its `posts`. `before(status, page)` runs ahead of each page, and may change them or give a handler. */
export async function startPortal(posts, pageSize = 2) {
  const endpoint = await startEndpoint((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://portal');
    const send = (body) => answer(200, {}, JSON.stringify(body))(request, response);
    if (pathname === '/api/v1/organization') return send({ postStatuses: STATUSES, ...portal.organization });
    if (pathname !== '/api/v1/submission') return answer(404)(request, response);

    const status = searchParams.get('s');
    const page = Number(searchParams.get('page'));
    const serve = () => {
      const listed = portal.posts
        .filter((post) => post.in === status)
        .map((post) => ({ ...post, postStatus: STATUSES.find(({ id }) => id === status) }));
      const results = new Set([
        ...listed.filter(({ pinned }) => pinned),
        ...listed.slice((page - 1) * pageSize, page * pageSize),
      ]);
      send({
        results: [...results],
        totalResults: listed.length,
        totalPages: Math.ceil(listed.length / pageSize),
        limit: pageSize,
      });
    };
    (portal.before(status, page) ?? serve)(request, response, serve);
  });
  const portal = { ...endpoint, posts, organization: {}, before: () => null };
  return portal;
}
