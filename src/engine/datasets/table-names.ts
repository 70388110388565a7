/** What the names in a header say about its columns. */
import type { TableRole } from '../reading/choices';

export const TRIPLE_ROLES = ['subject', 'relationship', 'object'] as const satisfies readonly TableRole[];
export type TripleRole = (typeof TRIPLE_ROLES)[number];

/** Where two columns have a name of the same role, the earlier name wins. */
const ROLE_NAMES: Record<TripleRole, readonly string[]> = {
  subject: 'subject subjects subj sub s head h source src from e1 entity1 node1 entity'.split(' '),
  relationship:
    'relationship relationships relation relations rel r predicate pred p property attribute variable'.split(' '),
  object: 'object objects obj o tail t target dst to e2 entity2 node2 value'.split(' '),
};
/** These name the relationship only between a subject and an object of a graph. */
const EDGE_NAMES = ['edge', 'edgetype', 'type', 'label', 'link', 'interaction'];
const ENDINGS = ['', 'label', 'name', 'entity', 'type', 'id'];
const USUAL_NAME =
  /^((first|last|full|user|item)?name|id|key|who|what|which|title|person|item|code|city|country|date|year|(col|column|field|var|unnamed)\d+)$/;

const plain = (name: string): string => name.toLowerCase().replace(/[\s_.:#-]/g, '');

function placeOf(names: readonly string[], words: readonly string[]): number {
  const spellings = ENDINGS.flatMap((ending) =>
    words.filter(({ length }) => ending === '' || length > 2).map((word) => word + ending),
  );
  return spellings.map((spelling) => names.indexOf(spelling)).find((place) => place >= 0) ?? -1;
}

/** The place of the column that is named for each role, or -1. */
export function namedRoles(header: readonly string[]): Record<TripleRole, number> {
  const names = header.map(plain);
  const [subject, relationship, object] = TRIPLE_ROLES.map((role) => placeOf(names, ROLE_NAMES[role]));
  const isGraph = subject >= 0 && object >= 0 && names[subject] !== 'entity' && names[object] !== 'value';
  return { subject, relationship: relationship < 0 && isGraph ? placeOf(names, EDGE_NAMES) : relationship, object };
}

/** Whether a cell is a word that mostly heads a column. Single letters are as often labels. */
export function isUsualName(cell: string): boolean {
  const name = plain(cell);
  return USUAL_NAME.test(name) || (name.length > 2 && Object.values(namedRoles([name])).includes(0));
}

/** `0, 1, 2` of pandas, `V1, V2, V3` of R and their like. */
export function arePlaceholders(names: readonly string[]): boolean {
  const [, stem, first] = /^([vx]|col(?:umn)?)?([01])$/.exec(plain(names[0] ?? '')) ?? [];
  const isNext = (name: string, place: number): boolean => plain(name) === `${stem ?? ''}${Number(first) + place}`;
  return names.length > 1 && first !== undefined && names.every(isNext);
}
