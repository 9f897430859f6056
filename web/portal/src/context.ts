import type { Api, Schemas } from './api';

/** What every view of the widget works with. */
export interface Context {
  api: Api;
  project: Schemas['ProjectDto'];
}
