export default {
  needs: ['sync'],
  create: async ({ site }) => ({ ids: { snapshots: (await site.read('/snapshots/latest')).id } }),
};
