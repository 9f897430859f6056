import { PNG } from '../support/portal.js';

export default {
  needs: ['portal'],
  async create({ visitor }) {
    return { ids: { uploads: (await visitor.upload()).id } };
  },
  routes: {
    'POST /teams/{team}/sites/{site}/uploads': { file: PNG },
    'POST /projects/{slug}/uploads': { file: PNG },
  },
};
