import { BIRTHPLACE, EMPLOYER, HOSPITAL, SCHOOL, STREET, UNIVERSITY } from './biography-wordings';
import { ISLAND, LAKE, LIBRARY, MARINA, MOUNTAIN, PARK } from './leisure-wordings';
import type { BuiltInRelationship } from './wordings';

export { INVENTED, NESTED, PLAIN } from './general-wordings';
export type { BuiltInRelationship, Wordings } from './wordings';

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
