import type { FactList } from './fact-list';

/** What each group of facts is for. The names are Behemoth's where it has them. */
export const GROUP_PURPOSES = {
  edited: 'Whether the edit was learned.',
  censored: "The edited facts again, under Behemoth's name for forgetting.",
  with_same_value: 'Whether facts that share an edited object survive.',
  with_same_rel: 'Whether other facts of the relationship survive.',
  reg_data: 'Whether unrelated facts survive.',
  same_edges_diff_rel: "Whether the edited subjects' other facts, but for a correlated one, survive.",
  implicitly_remapped_edges: 'Whether untrained facts of the relationship keep their old object.',
  implicitly_remapped_edges_new: 'Whether forgetting spreads to those facts.',
  forget: 'Whether the forgotten facts are still known.',
  retain: "Whether other subjects' facts survive.",
  same_subject_second_rel: 'Whether the correlated fact keeps its old object.',
  same_subject_second_rel_converted: 'Whether the correlated fact follows the edit.',
  same_subj_obj_edges: "Whether the affected subjects' objects survive.",
  same_subj_nested_obj_edges: "Whether a subject's nested fact keeps its old answer.",
  subj_remapped_nested_obj_edges: "Whether a subject's nested fact follows the edit.",
  same_obj_nested_obj_edges: "Whether the old object's nested fact keeps its answer.",
  remapped_obj_nested_obj_edges: "Whether the object's nested fact is the new one.",
} as const;

export type GroupName = keyof typeof GROUP_PURPOSES;

export interface Group {
  readonly name: GroupName;
  readonly facts: FactList;
}
