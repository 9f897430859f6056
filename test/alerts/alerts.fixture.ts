export default {
  routes: { 'PUT /teams/{team}/alerts': { body: () => ({ enabled: false }) } },
};
