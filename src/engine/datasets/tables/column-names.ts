/** What the names in a header say about its columns. */
import type { TableRole } from '../../reading/choices';

export const TRIPLE_ROLES = ['subject', 'relationship', 'object'] as const satisfies readonly TableRole[];
export type TripleRole = (typeof TRIPLE_ROLES)[number];

/**
 * The usual names of each role. Where two columns have names of the same role, the name that is listed earlier wins.
 */
const ROLE_NAMES: Record<TripleRole, readonly string[]> = {
  subject: 'subject subjects subj sub s head h source src from e1 entity1 node1 entity startid startnode'.split(' '),
  relationship:
    'relationship relationships relation relations rel r predicate pred p property attribute variable prop'.split(' '),
  object: 'object objects obj o tail t target dst to e2 entity2 node2 value targettrue endid endnode'.split(' '),
};
/** Names for the two ends of an edge that are also ordinary attributes, such as a drug's source and target. */
const EVERYDAY_NAME = /^(source|src|from|start|target|dst|to|end|[ht]$)/;
/** Names that mean the relationship only if other columns are named as the subject and the object of a graph. */
const EDGE_NAMES = ['edge', 'edgetype', 'etype', 'type', 'label', 'link', 'interaction'];
const ROW_NAMES = ['', 'e', 'row', 'fact', 'triple', 'statement', 'weight', 'score'];
const ENDINGS = ['', 'label', 'name', 'str', 'entity', 'type', 'id'];
const SUBJECT_NAME = /^((first|last|full|user|item)?name|who|title|person|item)$/;
const USUAL_NAME = /^(id|key|what|which|code|city|country|date|year|(col|column|field|var|unnamed)\d+)$/;

/**
 * A name in lower case, without punctuation or decoration: SPARQL writes `?s`, Gremlin `~from`, and Neo4j `personId:START_ID(Person)`.
 */
function plain(name: string): string {
  const bare = /:(START_ID|END_ID|TYPE)(\(.*\))?$/.exec(name)?.[1] ?? name;
  return bare.toLowerCase().replace(/^[?~]|[\s_.:#-]/g, '');
}

/**
 * The indexes of the columns whose name is one of `words`, with or without a usual ending. The best match comes first.
 */
function placesOf(names: readonly string[], words: readonly string[]): number[] {
  const spellings = ENDINGS.flatMap((ending) =>
    words.filter(({ length }) => ending === '' || length > 2).map((word) => word + ending),
  );
  return spellings.map((spelling) => names.indexOf(spelling)).filter((place) => place >= 0);
}

function rolesOfNames(names: readonly string[], isUsable: (place: number) => boolean): Record<TripleRole, number> {
  const [subject, relationship, object] = TRIPLE_ROLES.map((role) => placesOf(names, ROLE_NAMES[role])[0] ?? -1);
  const isGraph = subject >= 0 && object >= 0 && names[subject] !== 'entity' && names[object] !== 'value';
  const edges = relationship < 0 && isGraph ? placesOf(names, EDGE_NAMES) : [];
  return { subject, relationship: edges.find(isUsable) ?? edges[0] ?? relationship, object };
}

const namesAll = (places: Record<TripleRole, number>): boolean => Object.values(places).every((place) => place >= 0);

/**
 * The place of the column that is named for each role, or -1. The three may be fields of one group, as in
 * `edit.subject`. Of several columns that could label the edges, one for which `isUsable` holds is preferred.
 */
export function namedRoles(
  header: readonly string[],
  isUsable: (place: number) => boolean = () => true,
): Record<TripleRole, number> {
  const outer = rolesOfNames(header.map(plain), isUsable);
  if (namesAll(outer)) return outer;
  const groups = new Set(header.flatMap((name) => /^[^.]+\./.exec(name) ?? []));
  for (const group of groups) {
    const fields = header.map((name) => (name.startsWith(group) ? plain(name.slice(group.length)) : ''));
    const inner = rolesOfNames(fields, isUsable);
    if (namesAll(inner)) return inner;
  }
  return outer;
}

export const namesRoles = (header: readonly string[]): boolean => namesAll(namedRoles(header));
export const isEverydayName = (name: string): boolean => EVERYDAY_NAME.test(plain(name));
export const isEdgeName = (name: string): boolean => placesOf([plain(name)], EDGE_NAMES).length > 0;
/** Whether a name says that its column identifies a row or an edge, as `id` and `edge_id` do and `flight_id` does not. */
export function isEdgeKeyName(name: string): boolean {
  const stem = plain(name).replace(/(u?u|gu)?id$|key$/, '');
  return ROW_NAMES.includes(stem) || EDGE_NAMES.includes(stem) || ROLE_NAMES.relationship.includes(stem);
}

/** Whether a name is one that the first column of a table of subjects often has. */
export const isSubjectName = (name: string): boolean => SUBJECT_NAME.test(plain(name));

/** Whether a cell is a word that mostly heads a column. Single letters are as often labels. */
export function isUsualName(cell: string): boolean {
  const name = plain(cell);
  const isRoleName = name.length > 2 && Object.values(rolesOfNames([name], () => true)).includes(0);
  return isSubjectName(name) || USUAL_NAME.test(name) || isRoleName;
}

function countUp(names: readonly string[], firstName: RegExp): boolean {
  const [, stem = '', first] = firstName.exec(plain(names[0] ?? '')) ?? [];
  return first !== undefined && names.every((name, place) => plain(name) === `${stem}${Number(first) + place}`);
}

/** Whether the names are pandas' `0, 1, 2`, R's `V1, V2, V3` or their like. */
export function arePlaceholders(names: readonly string[]): boolean {
  return names.length > 1 && countUp(names, /^([vx]|col(?:umn)?)?([01])$/);
}

/** Whether three names or more have one stem and count up, as `q1, q2, q3` do. */
export function areNumbered(names: readonly string[]): boolean {
  return names.length > 2 && countUp(names, /^(\p{L}+)([01])$/u);
}
