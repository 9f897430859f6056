import { MAX_SLUG_LENGTH } from '../platform/access/reference.js';
import { Input } from '../platform/http/input.js';
import { Output } from '../platform/http/output.js';

export class FeaturesQuery {
  @Input.text({ max: MAX_SLUG_LENGTH, query: 'list', description: 'Only these sites, by slug or id.' })
  site?: string[];
}

const SiteThatUsesIt = () =>
  Output.id({ nullable: true, description: 'A site that uses it, or `null` if none does.' });

export class FeaturesInUseDto {
  @SiteThatUsesIt() inbox!: string | null;
  @SiteThatUsesIt() ideas!: string | null;
  @SiteThatUsesIt() forms!: string | null;
  @SiteThatUsesIt() people!: string | null;
  @SiteThatUsesIt() changelog!: string | null;
  @SiteThatUsesIt() messages!: string | null;
  @SiteThatUsesIt() portal!: string | null;
  @SiteThatUsesIt() analytics!: string | null;
  @SiteThatUsesIt() blog!: string | null;
  @SiteThatUsesIt() sync!: string | null;
}

export type OptionalFeature = keyof FeaturesInUseDto;
