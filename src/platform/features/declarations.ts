import type { Feature } from './feature.js';
import { FEATURES } from './generated/features.js';
import type { TableDeclaration } from './table.js';

export { FEATURES };

type Section = Exclude<keyof Feature, 'dependsOn'>;
type AnyFeature = (typeof FEATURES)[keyof typeof FEATURES];
type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;
type Declarations<Name extends Section> = Intersection<Extract<AnyFeature, Record<Name, unknown>>[Name]>;

/** One section of every feature's declaration, merged into one object whose keys are known to the compiler. */
export function declarationsOf<Name extends Section>(section: Name): Declarations<Name> {
  const merged: Record<string, unknown> = {};
  for (const [file, feature] of Object.entries<Feature>(FEATURES)) {
    for (const [name, declaration] of Object.entries(feature[section] ?? {})) {
      if (name in merged) throw new Error(`${file} declares ${name} in ${section}, as another feature does.`);
      merged[name] = declaration;
    }
  }
  return merged as Declarations<Name>;
}

export const TABLES: Record<string, TableDeclaration> = declarationsOf('tables');
