const S = '/teams/{team}/sites/{site}';
const P = '/projects/{slug}';

/** For a route that uses the idea up, or needs one that nobody else has touched. */
async function renew(tenant) {
  const { id } = await tenant.visitor.propose();
  const comment = await tenant.visitor.send(`/ideas/${id}/comments`, { body: 'Please.' });
  Object.assign(tenant.ids, { ideas: id, comments: comment.id });
}

const withNewIdea = (body?) => ({ prepare: renew, body });
const onBehalf = { body: ({ ids }) => ({ personId: ids.people }) };

export default {
  needs: ['people'],
  create: renew,
  routes: {
    [`POST ${S}/ideas`]: { body: () => ({ title: 'Another' }) },
    [`PATCH ${S}/ideas/{id}`]: withNewIdea(() => ({ status: 'declined' })),
    [`POST ${S}/ideas/{id}/merge`]: withNewIdea(({ item }) => ({ itemId: item.id })),
    [`POST ${S}/ideas/{id}/roadmap-item`]: withNewIdea(() => ({})),
    [`POST ${S}/ideas/{id}/votes`]: onBehalf,
    [`POST ${S}/roadmap-items/{id}/votes`]: onBehalf,
    [`POST ${S}/comments`]: { body: ({ ids }) => ({ ideaId: ids.ideas, body: 'Thank you.' }) },
    [`PATCH ${S}/comments/{id}`]: { body: () => ({ pinned: true }) },
    [`DELETE ${S}/comments/{id}`]: withNewIdea(),
    [`POST ${P}/ideas`]: withNewIdea(() => ({ title: 'Another' })),
    [`PATCH ${P}/ideas/{id}`]: withNewIdea(() => ({ title: 'Renamed' })),
    [`DELETE ${P}/ideas/{id}`]: withNewIdea(),
    [`POST ${P}/ideas/{id}/vote`]: { body: () => ({ vote_type: 'down' }) },
    [`PATCH ${P}/comments/{id}`]: withNewIdea(() => ({ body: 'Pretty please.' })),
    [`DELETE ${P}/comments/{id}`]: withNewIdea(),
    ...Object.fromEntries(
      ['ideas', 'items'].flatMap((list) => [
        [`POST ${P}/${list}/{id}/comments`, withNewIdea(() => ({ body: 'Me too.' }))],
        [`POST ${P}/${list}/{id}/follow`, { body: () => ({ following: true }) }],
      ]),
    ),
  },
};
