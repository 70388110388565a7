import { BIRTHPLACE, EMPLOYER, HOSPITAL, SCHOOL, STREET, UNIVERSITY } from './biography-wordings.ts';
import { ISLAND, LAKE, LIBRARY, MARINA, MOUNTAIN, PARK } from './leisure-wordings.ts';
import type { BuiltInRelationship } from './wordings.ts';

export { INVENTED, NESTED, PLAIN } from './general-wordings.ts';
export type { BuiltInRelationship, Wordings } from './wordings.ts';

/** The order is frozen. A relationship's place is also the family of its objects' invented names. */
export const RELATIONSHIPS: readonly BuiltInRelationship[] = [
  BIRTHPLACE,
  EMPLOYER,
  UNIVERSITY,
  STREET,
  SCHOOL,
  HOSPITAL,
  LIBRARY,
  PARK,
  LAKE,
  MOUNTAIN,
  ISLAND,
  MARINA,
];
